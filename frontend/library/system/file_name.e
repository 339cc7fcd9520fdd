class FILE_NAME

inherit
	PATH_NAME

create
	make, make_from_string, make_temporary_name, make_from_text_value

feature

	make_temporary_name
		do text_value := {FILE_SYSTEM}.any_name.prefixed ("/tmp/") end

	set_file_name (file_name: READABLE_STRING_8)
		do extend (file_name) end

	add_extension (ext: READABLE_STRING_8)
		do append_character ('.'); append (ext) end

	is_file_name_valid, is_extension_valid (a_name: READABLE_STRING_8): BOOLEAN
		do Result := True end

end
