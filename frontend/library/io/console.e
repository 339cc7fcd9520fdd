class CONSOLE

inherit
	PLAIN_TEXT_FILE redefine write_text_value, input_state end

create
	make_open_stdin, make_open_stdout, make_open_stderr

feature

	input_state: INPUT_STATE
		do Result := io.input_state end

feature {NONE}

	make_open_stdin, make_open_stdout (fn: STRING_8)
		do name := fn end

	make_open_stderr (fn: STRING_8)
		do
			name := fn
			is_standard_error := True
		end

	is_standard_error: BOOLEAN

	write_text_value (t: TEXT_VALUE)
		do if is_standard_error then write_error_text_value (t) else {STD_FILES}.print_text_value (t) end end

	write_error_text_value (t: TEXT_VALUE)
		external "effect" alias "error" end

end
