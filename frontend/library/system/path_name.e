deferred class PATH_NAME

inherit
	STRING_8 rename make as string_make, extend as string_extend end

feature

	make
		do make_empty end

	reset, set_volume (a_name: READABLE_STRING_8)
		do make_from_string (a_name) end

	set_directory (directory_name: READABLE_STRING_8)
		do append_character ('/'); append (directory_name) end

	extend, set_subdirectory (directory_name: READABLE_STRING_8)
		do
			if not is_empty and not ends_with ("/") then append_character ('/') end
			append (directory_name)
		end

	extend_from_array (directories: ARRAY [STRING_8])
		do across directories is each loop extend (each) end end

	is_valid: BOOLEAN = True

	is_directory_name_valid, is_volume_name_valid (a_name: READABLE_STRING_8): BOOLEAN
		do Result := True end

end
