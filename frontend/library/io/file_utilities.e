expanded class FILE_UTILITIES

feature

	file_exists (n: READABLE_STRING_GENERAL): BOOLEAN do Result := {FILE_SYSTEM}.exists (n.text_value) end
	file_path_exists (p: PATH): BOOLEAN do Result := file_exists (p.name) end
	directory_exists (n: READABLE_STRING_GENERAL): BOOLEAN do Result := {FILE_SYSTEM}.any_status end
	directory_path_exists (p: PATH): BOOLEAN do Result := {FILE_SYSTEM}.any_status end

	file_names, directory_names (n: READABLE_STRING_32): detachable ARRAYED_LIST [STRING_32]
		do if directory_exists (n) then Result := (create {DIRECTORY}.make (n)).linear_representation_32 end end

	create_directory (n: READABLE_STRING_GENERAL) do {FILE_SYSTEM}.assume_working_files end
	create_directory_path (p: PATH) do {FILE_SYSTEM}.assume_working_files end
	copy_file, rename_file (old_name, new_name: READABLE_STRING_GENERAL) do {FILE_SYSTEM}.assume_working_files end
	copy_file_path, rename_file_path (old_path, new_path: PATH) do {FILE_SYSTEM}.assume_working_files end

end
