-- A string for the operating system, in UTF-8.
class NATIVE_STRING

create
	make, make_empty, make_from_pointer, make_from_raw_string

feature -- Creation

	make, set_string (a_string: READABLE_STRING_GENERAL)
		do make_from_raw_string ({UTF_CONVERTER}.utf_32_string_to_utf_8_string_8 (a_string)) end

	make_empty (a_length: INTEGER_32) do create c_string.make_empty (a_length) end
	make_from_pointer, set_shared_from_pointer (a_pointer: POINTER) do create c_string.make_by_pointer (a_pointer) end
	set_shared_from_pointer_and_count (a_pointer: POINTER; n: INTEGER_32) do create c_string.make_by_pointer_and_count (a_pointer, n) end
	make_from_raw_string (a_raw_string: STRING_8) do create c_string.make (a_raw_string) end

	set_substring (a_string: READABLE_STRING_GENERAL; start_pos, end_pos: INTEGER_32)
		do set_string (a_string.substring (start_pos, end_pos)) end

feature -- Access

	item: POINTER do Result := c_string.item end
	managed_data: MANAGED_POINTER do Result := c_string.managed_data end
	capacity: INTEGER_32 do Result := c_string.capacity end
	bytes_count, unit_count: INTEGER_32 do Result := c_string.count end
	unit_size: INTEGER_32 = 1
	is_empty: BOOLEAN do Result := raw_string.is_empty end
	raw_string: STRING_8 do Result := c_string.string end
	string: STRING_32 do Result := {UTF_CONVERTER}.utf_8_string_8_to_string_32 (raw_string) end

	substring (start_pos, end_pos: INTEGER_32): STRING_32
		do Result := {UTF_CONVERTER}.utf_8_string_8_to_string_32 (c_string.substring (start_pos, end_pos)) end

feature {NONE}

	c_string: C_STRING

end
