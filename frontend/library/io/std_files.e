-- The standard streams. It has no attributes, so output touches no state.
class STD_FILES

inherit
	TEXT_INPUT
	TEXT_OUTPUT

feature

	input: PLAIN_TEXT_FILE do create {CONSOLE} Result.make_open_stdin ("stdin") end
	output, standard_default: PLAIN_TEXT_FILE do create {CONSOLE} Result.make_open_stdout ("stdout") end
	error: PLAIN_TEXT_FILE do create {CONSOLE} Result.make_open_stderr ("stderr") end

	set_output_default
		do end

	set_error_default
			-- Which stream text goes to decides no verdict, and is not worth shared state.
		external "assume" alias "after `set_error_default`, text still goes to standard output" end

	set_file_default (f: PLAIN_TEXT_FILE)
		external "assume" alias "after `set_file_default`, text still goes to standard output" end

	print_text_value, write_text_value (t: TEXT_VALUE)
		external "effect" alias "print" end

	input_state: INPUT_STATE
			-- One per region, as the `io` of EiffelBase is.
		once if has_fixed_input then create {FIXED_CONSOLE_STATE} Result.make else create Result.make end end

	has_fixed_input: BOOLEAN
		external "fixed" alias "has_stdin" end

end
