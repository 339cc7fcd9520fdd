-- No directory is touched, and each may have any entries.
class DIRECTORY

create
	make, make_with_name, make_with_path, make_open_read

feature -- Creation

	make, make_with_name, change_name (dn: READABLE_STRING_GENERAL) do create path.make_from_string (dn) end
	make_with_path, rename_path (a_path: PATH) do path := a_path end
	make_open_read (dn: READABLE_STRING_GENERAL) do make (dn); open_read end

feature -- Access

	path: PATH
	lastentry: detachable STRING_8

	name: STRING_8 do Result := path.out end
	count: INTEGER_32 do Result := {FILE_SYSTEM}.any_size end
	last_entry_8: detachable STRING_8 do Result := lastentry end
	last_entry_32: detachable STRING_32 do if attached lastentry as last then Result := last.as_string_32 end end

	exists, is_readable, is_writable, is_executable: BOOLEAN do Result := {FILE_SYSTEM}.any_status end
	is_empty: BOOLEAN do Result := not {FILE_SYSTEM}.any_status end
	has_entry (entry_name: READABLE_STRING_GENERAL): BOOLEAN do Result := {FILE_SYSTEM}.any_status end
	is_closed: BOOLEAN do Result := not is_directory_open end

	linear_representation_32: ARRAYED_LIST [STRING_32]
		do
			from create Result.make (0) until not {FILE_SYSTEM}.any_status loop
				Result.extend (create {STRING_32}.make_from_text_value ({FILE_SYSTEM}.any_name))
			end
		end

	linear_representation: ARRAYED_LIST [STRING_8]
		do
			create Result.make (0)
			across linear_representation_32 is each loop Result.extend (each.as_string_8) end
		end

	entries: ARRAYED_LIST [PATH]
		do
			create Result.make (0)
			across linear_representation_32 is each loop Result.extend (create {PATH}.make_from_string (each)) end
		end

	resolved_entries: ARRAYED_LIST [PATH]
		do
			create Result.make (0)
			across entries is each loop Result.extend (path.extended_path (each)) end
		end

feature -- Commands

	open_read do is_directory_open := True end
	close, dispose do is_directory_open := False end
	start, create_dir, recursive_create_dir, delete, delete_content, recursive_delete do {FILE_SYSTEM}.assume_working_files end

	readentry
		do
			if {FILE_SYSTEM}.any_status then create lastentry.make_from_text_value ({FILE_SYSTEM}.any_name)
			else lastentry := Void end
		end

feature {NONE}

	is_directory_open: BOOLEAN

end
