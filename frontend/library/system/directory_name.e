class DIRECTORY_NAME

inherit
	PATH_NAME

create
	make, make_from_string, make_from_text_value

end
