class CONSOLE

inherit
	PLAIN_TEXT_FILE

create
	make_open_stdin, make_open_stdout, make_open_stderr

feature {NONE}

	make_open_stdin, make_open_stdout (fn: READABLE_STRING_GENERAL)
		do end

	make_open_stderr (fn: READABLE_STRING_GENERAL)
		do is_standard_error := True end

	is_standard_error: BOOLEAN

	write_text_value (t: TEXT_VALUE)
		do if is_standard_error then write_error_text_value (t) else {STD_FILES}.print_text_value (t) end end

	write_error_text_value (t: TEXT_VALUE)
		external "effect" alias "error" end

end
