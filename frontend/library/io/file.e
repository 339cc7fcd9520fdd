-- No file is touched: output is dropped, and what the file system would say is any value.
deferred class FILE

inherit
	IO_MEDIUM

feature -- Creation

	make, make_with_name, make_open_read, make_open_write, make_open_append, make_open_read_write,
		make_open_read_append, make_create_read_write (fn: READABLE_STRING_GENERAL)
		do
			assume_working_files
			create name.make_from_text_value (fn.text_value)
		end

feature -- Access

	name: STRING_8

	input_state: INPUT_STATE
		once ("OBJECT") create {FILE_INPUT_STATE} Result.make end

	exists, is_readable, is_writable, is_creatable, is_empty, is_closed, is_open_read, is_open_write: BOOLEAN
		do Result := any_file_status end

	readable, file_readable, extendible, end_of_file, after, off, exhausted: BOOLEAN
		do Result := any_file_status end

	count, position: INTEGER_32
		do
			assume_working_files
			Result := file_size_input
		end

feature -- Commands

	open_read, open_write, open_append, open_read_write, open_read_append, create_read_write, start, delete
		do end

feature {NONE}

	write_text_value (t: TEXT_VALUE)
		do end

	any_file_status: BOOLEAN
		do
			assume_working_files
			Result := file_status_input
		end

	file_status_input: BOOLEAN external "input" alias "external" end
	file_size_input: INTEGER_32 external "input" alias "external 0 2147483647" end

	assume_working_files
		external "assume" alias "a file may hold anything, and using it never fails or blocks: its state and contents are made up" end

end
