-- No file is touched: output is dropped, and what the file system would say is any value, but for --file.
deferred class FILE

inherit
	IO_MEDIUM rename handle as descriptor, handle_available as descriptor_available redefine close, input_state end
	ITERABLE [CHARACTER_8]

feature -- Creation

	make, make_with_name, reset (fn: READABLE_STRING_GENERAL)
		do
			if not {FILE_SYSTEM}.has_fixed_text (fn.text_value) then {FILE_SYSTEM}.assume_working_files end
			create name.make_from_text_value (fn.text_value)
			create_last_string
			mode := closed_file
			find_fixed_text
		end

	make_with_path, reset_path (a_path: PATH) do make_with_name (a_path.name) end
	make_open_read, reopen_read (fn: READABLE_STRING_GENERAL) do make_with_name (fn); open_read end
	make_open_write, reopen_write (fn: READABLE_STRING_GENERAL) do make_with_name (fn); open_write end
	make_open_append, reopen_append (fn: READABLE_STRING_GENERAL) do make_with_name (fn); open_append end
	make_open_read_write, reopen_read_write (fn: READABLE_STRING_GENERAL) do make_with_name (fn); open_read_write end
	make_open_read_append, reopen_read_append (fn: READABLE_STRING_GENERAL) do make_with_name (fn); open_read_append end
	make_open_temporary do make_open_temporary_with_prefix ("eiftmp") end

	make_create_read_write, recreate_read_write (fn: READABLE_STRING_GENERAL)
		do make_with_name (fn); create_read_write end

	make_open_temporary_with_prefix (a_prefix: READABLE_STRING_GENERAL)
		do make_open_read_write (create {STRING_32}.make_from_text_value (a_prefix.text_value + {FILE_SYSTEM}.any_name)) end

feature -- Access

	name: STRING_8
	separator: CHARACTER_8
	file_pointer: POINTER

	path: PATH do create Result.make_from_string (name) end
	owner_name: STRING_8 do create Result.make_from_text_value ({FILE_SYSTEM}.any_name) end
	count: INTEGER_32 do Result := if attached fixed_state as fixed then fixed.count else {FILE_SYSTEM}.any_size end end
	position: INTEGER_32 do Result := if attached fixed_state as fixed then fixed.position else {FILE_SYSTEM}.any_size end end

	item: CHARACTER_8
		do Result := if attached fixed_state as fixed then fixed.item else {FILE_SYSTEM}.any_size.as_natural_8.to_character_8 end end

	new_cursor: FILE_ITERATION_CURSOR do create Result.make_open_read (name) end

	input_state: INPUT_STATE
		do if attached fixed_state as fixed then Result := fixed else Result := Precursor end end

	descriptor, inode, links, user_id, group_id, protection, date, access_date, change_date: INTEGER_32
		do Result := {FILE_SYSTEM}.any_size end

feature -- Status

	exists, access_exists, path_exists, is_readable, is_access_readable, is_plain: BOOLEAN
		do Result := attached fixed_state or else {FILE_SYSTEM}.any_status end

	is_device, is_directory, is_symlink, is_fifo, is_socket, is_block, is_character: BOOLEAN
		do Result := not attached fixed_state and then {FILE_SYSTEM}.any_status end

	is_writable, is_executable, is_creatable, is_setuid, is_setgid, is_sticky, is_owner, is_access_writable,
		is_access_executable, is_access_owner: BOOLEAN
		do Result := {FILE_SYSTEM}.any_status end

	is_empty: BOOLEAN
		do Result := if attached fixed_state then count = 0 else not {FILE_SYSTEM}.any_status end end

	end_of_file, after: BOOLEAN
		do Result := if attached fixed_state as fixed then fixed.has_met_end else not {FILE_SYSTEM}.any_status end end

	off, exhausted: BOOLEAN
		do Result := if attached fixed_state then is_empty or is_closed or after else not {FILE_SYSTEM}.any_status end end

	readable, file_readable: BOOLEAN
		do Result := if attached fixed_state then not off else {FILE_SYSTEM}.any_status end end

	same_file (fn: READABLE_STRING_GENERAL): BOOLEAN
		do Result := name.same_string (fn) or else {FILE_SYSTEM}.any_status end

	is_closed, before: BOOLEAN do Result := mode = closed_file end
	descriptor_available: BOOLEAN do Result := mode /= closed_file end
	is_open_read: BOOLEAN do Result := mode = read_file or mode >= read_write_file end
	is_open_write, extendible, file_writable: BOOLEAN do Result := mode >= write_file end
	is_open_append: BOOLEAN do Result := mode = append_file or mode = append_read_file end
	full, replaceable, prunable, file_prunable: BOOLEAN = False

feature -- Opening

	open_read do mode := read_file; start end
	open_write do mode := write_file end
	open_append do mode := append_file end
	open_read_write, create_read_write do mode := read_write_file; start end
	open_read_append do mode := append_read_file; start end
	close do mode := closed_file end
	fd_open_read (fd: INTEGER_32) do open_read end
	fd_open_write (fd: INTEGER_32) do open_write end
	fd_open_append (fd: INTEGER_32) do open_append end
	fd_open_read_write (fd: INTEGER_32) do open_read_write end
	fd_open_read_append (fd: INTEGER_32) do open_read_append end

feature -- Commands

	start do if attached fixed_state as fixed then fixed.go (0) end end
	go (n: INTEGER_32) do if attached fixed_state as fixed then fixed.go (n) end end
	move (n: INTEGER_32) do if attached fixed_state as fixed then fixed.go (fixed.position + n) end end
	recede (n: INTEGER_32) do if attached fixed_state as fixed then fixed.go (fixed.count - n) end end
	finish do recede (0) end
	back do move (-1) end

	forth
			-- EiffelBase looks at the next character, and so may meet the end.
		do if attached fixed_state as fixed then fixed.go (fixed.position + 1); fixed.look_ahead end end

	touch, wipe_out, delete do end
	stamp, set_date, set_access, change_mode, change_owner, change_group (n: INTEGER_32) do end
	add_permission, remove_permission (who, what: READABLE_STRING_8) do end
	link (fn: READABLE_STRING_GENERAL) do end
	append, copy_to (other: FILE) do end
	extend (v: CHARACTER_8) do put_character (v) end
	rename_path (new_name: PATH) do rename_file (new_name.name) end

	rename_file, change_name (new_name: READABLE_STRING_GENERAL)
		do create name.make_from_text_value (new_name.text_value) end

	read_to_string (a_string: STRING_8; pos, nb: INTEGER_32): INTEGER_32
		require nb_small_enough: nb <= a_string.count - pos + 1
		do
			input_state.read_stream (nb)
			Result := input_state.string.count
			a_string.replace_substring (input_state.string, pos, pos + Result - 1)
		end

feature {NONE}

	create_last_string
		do create last_string.make_empty end

	fixed_state: detachable FIXED_FILE_STATE

	find_fixed_text
		do
			if {FILE_SYSTEM}.has_fixed_text (name.text_value) then
				create fixed_state.make_named (name.text_value, is_plain_text)
			elseif attached fixed_state then
				fixed_state := Void
			end
		end

	mode: INTEGER_32

	closed_file: INTEGER_32 = 0
	read_file: INTEGER_32 = 1
	write_file: INTEGER_32 = 2
	append_file: INTEGER_32 = 3
	read_write_file: INTEGER_32 = 4
	append_read_file: INTEGER_32 = 5

end
