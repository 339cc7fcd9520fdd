class PLAIN_TEXT_FILE

inherit
	FILE redefine is_plain_text end

create
	make, make_with_name, make_with_path, make_open_read, make_open_write, make_open_append, make_open_read_write,
	make_open_read_append, make_create_read_write, make_open_temporary, make_open_temporary_with_prefix

feature

	is_plain_text: BOOLEAN = True

end
