-- What one region has read from the standard input of --stdin. Each line goes to one region.
class FIXED_CONSOLE_STATE

inherit
	FIXED_INPUT_STATE redefine end_numeral end

create
	make

feature {NONE}

	next_line: TEXT_VALUE
		do Result := fixed_line end

	end_numeral
			-- The console drops the rest of the line after a number.
		do skip_line end

	fixed_line: TEXT_VALUE external "fixed" alias "stdin_line" end

end
