class RAW_FILE

inherit
	FILE redefine support_storable end

create
	make, make_with_name, make_with_path, make_open_read, make_open_write, make_open_append, make_open_read_write,
	make_open_read_append, make_create_read_write, make_open_temporary, make_open_temporary_with_prefix

feature

	support_storable: BOOLEAN = True

	put_data (p: POINTER; size: INTEGER_32)
		do end

	read_data (p: POINTER; nb_bytes: INTEGER_32)
		do bytes_read := {FILE_SYSTEM}.any_size.min (nb_bytes) end

end
