-- The queries of all strings. Arguments are of the most general type, so the two sizes share this code.
deferred class READABLE_STRING_GENERAL

inherit
	COMPARABLE redefine is_equal, out, is_deep_equal end
	HASHABLE redefine is_equal, out, is_deep_equal end

feature -- Creation

	make (n: INTEGER_32)
		require non_negative_size: n >= 0
		do text_value := "" end

	make_empty
		do text_value := "" end

	make_filled (c: CHARACTER_32; n: INTEGER_32)
		require valid_count: n >= 0
		do text_value := c.as_text_value.repeated (n) end

	make_from_string, make_from_string_general, make_from_string_8, make_from_string_32 (s: READABLE_STRING_GENERAL)
		do text_value := s.text_value end

	make_from_separate (other: separate READABLE_STRING_GENERAL)
		do text_value := other.text_value end

	make_from_text_value (t: TEXT_VALUE)
		do text_value := t end

feature -- Access

	text_value: TEXT_VALUE

	count: INTEGER_32
		do Result := text_value.count end

	capacity: INTEGER_32
		do assume_no_spare_room; Result := count end

	item alias "[]" (i: INTEGER_32): CHARACTER_32
		require valid_index: valid_index (i)
		do Result := text_value.character_32 (i) end

	code (i: INTEGER_32): NATURAL_32
		require valid_index: valid_index (i)
		do Result := text_value.character_32 (i).natural_32_code end

	hash_code: INTEGER_32
		do Result := text_value.hash_code end

	valid_index (i: INTEGER_32): BOOLEAN
		do Result := 1 <= i and i <= text_value.count end

	valid_code (v: NATURAL_32): BOOLEAN
		do Result := v <= 255 or not is_string_8 end

	is_empty: BOOLEAN
		do Result := text_value.count = 0 end

	is_whitespace: BOOLEAN
		local
			rest: TEXT_VALUE
		do
			rest := text_value.without_leading (" %T%N%/11/%F%R")
			expect_no_wide_space (rest, 1)
			Result := rest.count = 0
		end

	is_string_8: BOOLEAN
		deferred end

	is_string_32: BOOLEAN
		do Result := not is_string_8 end

	is_valid_as_string_8: BOOLEAN
		deferred end

feature -- Search

	has (c: CHARACTER_32): BOOLEAN
		do Result := text_value.index_of (c.as_text_value, 1) > 0 end

	has_code (c: NATURAL_32): BOOLEAN
		do Result := has (c.to_character_32) end

	index_of_code (c: NATURAL_32; start_index: INTEGER_32): INTEGER_32
		do Result := index_of (c.to_character_32, start_index) end

	occurrences (c: CHARACTER_32): INTEGER_32
		do Result := text_value.occurrences (c.as_text_value) end

	index_of (c: CHARACTER_32; start_index: INTEGER_32): INTEGER_32
		require start_large_enough: start_index >= 1; start_small_enough: start_index <= count + 1
		do Result := text_value.index_of (c.as_text_value, start_index) end

	last_index_of (c: CHARACTER_32; start_index_from_end: INTEGER_32): INTEGER_32
		require valid_start_index: valid_index (start_index_from_end)
		do Result := text_value.substring (1, start_index_from_end).last_index_of (c.as_text_value) end

	has_substring (other: READABLE_STRING_GENERAL): BOOLEAN
		do Result := text_value.index_of (other.text_value, 1) > 0 end

	substring_index (other: READABLE_STRING_GENERAL; start_index: INTEGER_32): INTEGER_32
		require valid_start_index: start_index >= 1 and start_index <= count + 1
		do Result := text_value.index_of (other.text_value, start_index) end

	substring_index_in_bounds (other: READABLE_STRING_GENERAL; start_pos, end_pos: INTEGER_32): INTEGER_32
		require
			other_notempty: not other.is_empty; start_pos_valid: valid_index (start_pos)
			end_pos_large_enough: end_pos >= start_pos; end_pos_small_enough: end_pos <= count
		do Result := text_value.substring (1, end_pos).index_of (other.text_value, start_pos) end

	starts_with, starts_with_general (s: READABLE_STRING_GENERAL): BOOLEAN
		do Result := text_value.substring (1, s.count) = s.text_value end

	ends_with, ends_with_general (s: READABLE_STRING_GENERAL): BOOLEAN
		do Result := text_value.substring (count - s.count + 1, count) = s.text_value end

feature -- Comparison

	is_equal, is_deep_equal (other: like Current): BOOLEAN
		do Result := text_value = other.text_value end

	is_less alias "<" (other: like Current): BOOLEAN
		do Result := text_value < other.text_value end

	same_string, same_string_general (other: READABLE_STRING_GENERAL): BOOLEAN
		do Result := text_value = other.text_value end

	is_case_insensitive_equal (other: READABLE_STRING_GENERAL): BOOLEAN
		do Result := text_value.as_lower (is_string_32) = other.text_value.as_lower (is_string_32) end

	is_case_insensitive_equal_general (other: READABLE_STRING_GENERAL): BOOLEAN
		do Result := text_value.as_lower (True) = other.text_value.as_lower (True) end

feature -- New strings

	plus alias "+" (s: READABLE_STRING_GENERAL): like Current
		require compatible_strings: s.is_valid_as_string_8 or else not is_string_8
		do create Result.make_from_text_value (text_value + s.text_value) end

	substring (start_index, end_index: INTEGER_32): like Current
		do
			create Result.make_from_text_value (text_value.substring (start_index,
				if start_index >= 1 and end_index <= count then end_index else 0 end))
		end

	head (n: INTEGER_32): like Current
		require non_negative_argument: n >= 0
		do create Result.make_from_text_value (text_value.substring (1, n)) end

	tail (n: INTEGER_32): like Current
		require non_negative_argument: n >= 0
		do create Result.make_from_text_value (text_value.substring (count - n + 1, count)) end

	as_lower: like Current do create Result.make_from_text_value (text_value.as_lower (is_string_32)) end
	as_upper: like Current do create Result.make_from_text_value (text_value.as_upper (is_string_32)) end
	mirrored: like Current do create Result.make_from_text_value (text_value.mirrored) end
	out: STRING_8 do create Result.make_from_text_value (text_value) end

	split (a_separator: CHARACTER_32): LIST [like Current]
		local
			first, next: INTEGER_32
		do
			create {ARRAYED_LIST [like Current]} Result.make (0)
			from first := 1 until first > count + 1 loop
				next := index_of (a_separator, first)
				if next = 0 then next := count + 1 end
				Result.extend (substring (first, next - 1))
				first := next + 1
			end
		end

feature -- Conversion

	as_string_8: STRING_8
		do
			if attached {STRING_8} Current as same then Result := same
			else create Result.make_from_text_value (text_value.as_latin_1) end
		end

	to_string_8: STRING_8
		require is_valid_as_string_8: is_valid_as_string_8
		do Result := as_string_8 end

	as_string_32, to_string_32: STRING_32
		do
			if attached {STRING_32} Current as same then Result := same
			else create Result.make_from_text_value (text_value) end
		end

	is_integer_8: BOOLEAN do Result := text_value.is_integer_in (-128, 127) end
	is_integer_16: BOOLEAN do Result := text_value.is_integer_in (-32768, 32767) end
	is_natural_8: BOOLEAN do Result := text_value.is_integer_in (0, 255) end
	is_natural_16: BOOLEAN do Result := text_value.is_integer_in (0, 65535) end
	is_integer, is_integer_32: BOOLEAN do Result := text_value.is_integer_in (-2147483648, 2147483647) end
	is_natural, is_natural_32: BOOLEAN do Result := text_value.is_integer_in (0, 4294967295) end
	is_integer_64: BOOLEAN do Result := text_value.is_integer_in (-9223372036854775808, 9223372036854775807) end
	is_natural_64: BOOLEAN do Result := text_value.is_integer_in (0, 18446744073709551615) end
	is_number_sequence: BOOLEAN do Result := text_value.is_integer end
	is_real, is_real_32, is_double, is_real_64, is_real_sequence: BOOLEAN do Result := text_value.is_real end
	is_boolean: BOOLEAN
		do Result := text_value.as_lower (False).is_same ("true") or text_value.as_lower (False).is_same ("false") end


	to_integer_8: INTEGER_8
		require is_integer_8: is_integer_8
		do Result := text_value.to_integer.as_integer_8 end

	to_integer_16: INTEGER_16
		require is_integer_16: is_integer_16
		do Result := text_value.to_integer.as_integer_16 end

	to_natural_8: NATURAL_8
		require is_natural_8: is_natural_8
		do Result := text_value.to_integer.as_natural_8 end

	to_natural_16: NATURAL_16
		require is_natural_16: is_natural_16
		do Result := text_value.to_integer.as_natural_16 end

	to_integer, to_integer_32: INTEGER_32
		require is_integer: is_integer
		do Result := text_value.to_integer.as_integer_32 end

	to_natural, to_natural_32: NATURAL_32
		require is_natural: is_natural
		do Result := text_value.to_integer.as_natural_32 end

	to_integer_64: INTEGER_64
		require is_integer_64: is_integer_64
		do Result := text_value.to_integer end

	to_natural_64: NATURAL_64
		require is_natural_64: is_natural_64
		do Result := text_value.to_integer.as_natural_64 end

	to_real, to_real_32: REAL_32
		require represents_a_real: is_real
		do Result := text_value.to_real.truncated_to_real end

	to_double, to_real_64: REAL_64
		require represents_a_double: is_double
		do Result := text_value.to_real end

	to_boolean: BOOLEAN
		require is_boolean: is_boolean
		do Result := text_value.as_lower (False).is_same ("true") end

feature -- Further queries

	true_constant: STRING_8 = "true"
	false_constant: STRING_8 = "false"

	is_immutable: BOOLEAN do Result := attached {IMMUTABLE_STRING_GENERAL} Current end
	case_insensitive_hash_code: INTEGER_32 do Result := text_value.as_lower (is_string_32).hash_code end
	as_string_8_conversion, as_readable_string_8: STRING_8 do Result := as_string_8 end
	as_string_32_conversion, as_readable_string_32: STRING_32 do Result := as_string_32 end
	shared_substring (start_index, end_index: INTEGER_32): like Current do Result := substring (start_index, end_index) end
	is_substring_whitespace (start_index, end_index: INTEGER_32): BOOLEAN do Result := substring (start_index, end_index).is_whitespace end
	shared_with (other: READABLE_STRING_GENERAL): BOOLEAN do Result := other = Current end

	last_index_of_code (c: NATURAL_32; start_index_from_end: INTEGER_32): INTEGER_32
		do Result := last_index_of (c.to_character_32, start_index_from_end) end

	same_characters, same_characters_general (other: READABLE_STRING_GENERAL; start_pos, end_pos, index_pos: INTEGER_32): BOOLEAN
		do Result := text_value.substring (index_pos, index_pos + end_pos - start_pos) = other.text_value.substring (start_pos, end_pos) end

	same_caseless_characters, same_caseless_characters_general (other: READABLE_STRING_GENERAL; start_pos, end_pos, index_pos: INTEGER_32): BOOLEAN
		do Result := as_lower.same_characters (other.as_lower, start_pos, end_pos, index_pos) end

feature -- C strings

	make_from_c, make_from_c_pointer, from_c (c_string: POINTER)
		require c_string_exists: c_string /= default_pointer
		do {RAW_MEMORY}.assume_any_writes; text_value := {RAW_MEMORY}.any_text.as_latin_1 end

	make_from_c_substring, from_c_substring (c_string: POINTER; start_pos, end_pos: INTEGER_32)
		do text_value := {RAW_MEMORY}.overwritten ((' ').text_value.repeated (end_pos - start_pos + 1)).as_latin_1 end

feature {NONE}

	expect_no_wide_space (text: TEXT_VALUE; i: INTEGER_32)
		do if is_string_32 and then text.character_32 (i).natural_32_code > 127 then assume_no_wide_space end end

	assume_no_wide_space
		external "assume" alias "a CHARACTER_32 beyond ASCII is taken to be no letter, digit or space" end

	assume_no_spare_room
		external "assume" alias "the `capacity` of a string is taken to be its count" end

end
