class C_STRING

create
	make, make_empty, make_by_pointer, make_by_pointer_and_count, make_shared_from_pointer,
	make_shared_from_pointer_and_count, own_from_pointer, own_from_pointer_and_count

feature -- Creation

	make, set_string (a_string: READABLE_STRING_GENERAL)
		do
			make_empty (a_string.count)
			managed_data.put_text_value (a_string.text_value.as_latin_1, 0)
		end

	make_empty (a_length: INTEGER_32)
		require a_length_positive: a_length >= 0
		do create managed_data.make (a_length + 1); count := a_length end

	make_by_pointer, make_shared_from_pointer, own_from_pointer, set_shared_from_pointer, share_from_pointer (a_ptr: POINTER)
		do make_by_pointer_and_count (a_ptr, any_length) end

	make_by_pointer_and_count, make_shared_from_pointer_and_count, own_from_pointer_and_count,
		set_shared_from_pointer_and_count, share_from_pointer_and_count (a_ptr: POINTER; a_length: INTEGER_32)
		require a_length_non_negative: a_length >= 0
		do create managed_data.make_from_pointer (a_ptr, a_length + 1); count := a_length end

feature -- Access

	managed_data: MANAGED_POINTER
	count: INTEGER_32
	character_size: INTEGER_32 = 1

	item: POINTER do Result := managed_data.item end
	capacity: INTEGER_32 do Result := managed_data.count end
	bytes_count: INTEGER_32 do Result := count end

	string: STRING_8
		local
			whole: TEXT_VALUE
		do
			whole := managed_data.text_value_at (0, count) + "%U"
			create Result.make_from_text_value (whole.substring (1, whole.index_of ("%U", 1) - 1))
		end

	substring (start_pos, end_pos: INTEGER_32): STRING_8
		require start_position_big_enough: start_pos >= 1; end_position_big_enough: start_pos <= end_pos + 1
		do create Result.make_from_text_value (managed_data.text_value_at (start_pos - 1, end_pos - start_pos + 1)) end

	copy_to_string (a_string: STRING_GENERAL; source_index, destination_index, n: INTEGER_32)
		do a_string.replace_substring (substring (source_index, source_index + n - 1), destination_index, destination_index + n - 1) end

	read_substring_into (a_string: STRING_GENERAL; start_pos, end_pos: INTEGER_32)
		do copy_to_string (a_string, start_pos, 1, end_pos - start_pos + 1) end

	read_substring_into_character_8_area (a_area: SPECIAL [CHARACTER_8]; start_pos, end_pos: INTEGER_32)
		do managed_data.read_into_special_character_8 (a_area, start_pos - 1, 0, end_pos - start_pos + 1) end

	read_string_into (a_string: STRING_GENERAL)
		do read_substring_into (a_string, 1, count) end

feature -- Change

	set_substring (a_string: READABLE_STRING_GENERAL; start_pos, end_pos: INTEGER_32)
		do set_string (a_string.substring (start_pos, end_pos)) end

	set_count (a_count: INTEGER_32)
		require a_count_non_negative: a_count >= 0
		do
			if managed_data.count <= a_count then managed_data.resize (a_count + 1) end
			count := a_count
		end

	fill_blank
		do fill_value (0) end

	fill_value (a_value: INTEGER_8)
		do managed_data.put_text_value (a_value.as_natural_8.to_character_8.text_value.repeated (capacity), 0) end

feature {NONE}

	any_length: INTEGER_32 external "input" alias "external 0 2147483646" end

end
