deferred class IO_MEDIUM

inherit
	TEXT_INPUT
	TEXT_OUTPUT

feature

	flush, close
		do end

end
