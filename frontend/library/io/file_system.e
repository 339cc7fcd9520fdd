-- What the file system may say. In `run`, only the files of --file exist.
class FILE_SYSTEM

feature

	any_status: BOOLEAN do assume_working_files; Result := status_input end
	has_fixed_text (name: TEXT_VALUE): BOOLEAN external "fixed" alias "has_file" end
	exists (name: TEXT_VALUE): BOOLEAN do Result := has_fixed_text (name) or else any_status end
	any_size: INTEGER_32 do assume_working_files; Result := size_input end
	any_name: TEXT_VALUE do assume_working_files; Result := name_input end

	assume_working_files
		external "assume" alias "a file may hold anything, and using it never fails or blocks: its state and contents are made up" end

feature {NONE}

	status_input: BOOLEAN external "input" alias "file" end
	size_input: INTEGER_32 external "input" alias "file 0 2147483647" end
	name_input: TEXT_VALUE external "input" alias "file" end

end
