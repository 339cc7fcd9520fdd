class OPERATING_ENVIRONMENT

feature

	directory_separator: CHARACTER_8
		do Result := if {PLATFORM}.is_windows then '\' else '/' end end

	current_directory_name_representation: STRING_8 = "."
	home_directory_supported, root_directory_supported, case_sensitive_path_names: BOOLEAN = True

end
