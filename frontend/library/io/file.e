deferred class FILE

inherit
	IO_MEDIUM

end
