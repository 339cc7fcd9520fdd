-- The commands of all mutable strings.
deferred class STRING_GENERAL

inherit
	READABLE_STRING_GENERAL

convert
	as_string_32: {READABLE_STRING_32, STRING_32}

feature -- Extension

	append, append_string_general (s: READABLE_STRING_GENERAL)
		require compatible_strings: s.is_valid_as_string_8 or else not is_string_8
		do text_value := text_value + s.text_value end

	append_string (s: detachable READABLE_STRING_GENERAL)
		do if s /= Void then text_value := text_value + s.text_value end end

	append_substring, append_substring_general (s: READABLE_STRING_GENERAL; start_index, end_index: INTEGER_32)
		require
			start_index_valid: start_index >= 1; end_index_valid: end_index <= s.count
			valid_bounds: start_index <= end_index + 1
		do append (s.substring (start_index, end_index)) end

	append_character, extend (c: CHARACTER_32)
		do text_value := text_value + c.as_text_value end

	append_code (c: NATURAL_32)
		require valid_code: valid_code (c)
		do append_character (c.to_character_32) end

	append_integer, append_integer_8, append_integer_16 (i: INTEGER_32)
		do text_value := text_value + i.text_value end

	append_integer_64 (i: INTEGER_64)
		do text_value := text_value + i.text_value end

	append_natural_8, append_natural_16, append_natural_32, append_natural_64 (i: NATURAL_64)
		do text_value := text_value + i.text_value end

	append_real (r: REAL_32) do text_value := text_value + r.text_value end
	append_double (d: REAL_64) do text_value := text_value + d.text_value end
	append_boolean (b: BOOLEAN) do text_value := text_value + b.text_value end

	prepend, prepend_string_general (s: READABLE_STRING_GENERAL)
		require compatible_strings: s.is_valid_as_string_8 or else not is_string_8
		do text_value := s.text_value + text_value end

	prepend_string (s: detachable READABLE_STRING_GENERAL)
		do if s /= Void then text_value := s.text_value + text_value end end

	prepend_character, precede (c: CHARACTER_32) do text_value := c.as_text_value + text_value end
	prepend_boolean (b: BOOLEAN) do text_value := b.text_value + text_value end
	prepend_real (r: REAL_32) do text_value := r.text_value + text_value end
	prepend_double (d: REAL_64) do text_value := d.text_value + text_value end
	prepend_integer (i: INTEGER_32) do text_value := i.text_value + text_value end

	insert_string (s: READABLE_STRING_GENERAL; i: INTEGER_32)
		require valid_insertion_index: 1 <= i and i <= count + 1
		do text_value := text_value.spliced (i, i - 1, s.text_value) end

	insert_character (c: CHARACTER_32; i: INTEGER_32)
		require valid_insertion_index: 1 <= i and i <= count + 1
		do text_value := text_value.spliced (i, i - 1, c.as_text_value) end

	multiply (n: INTEGER_32)
		require meaningful_multiplier: n >= 1
		do text_value := text_value.repeated (n) end

feature -- Change

	put (c: CHARACTER_32; i: INTEGER_32)
		require valid_index: valid_index (i)
		do text_value := text_value.spliced (i, i, c.as_text_value) end

	put_code (v: NATURAL_32; i: INTEGER_32)
		require valid_code: valid_code (v)
		do put (v.to_character_32, i) end

	set (t: READABLE_STRING_GENERAL; n1, n2: INTEGER_32)
		do text_value := t.substring (n1, n2).text_value end

	replace_substring (s: READABLE_STRING_GENERAL; start_index, end_index: INTEGER_32)
		require
			valid_start_index: 1 <= start_index; valid_end_index: end_index <= count
			meaningful_interval: start_index <= end_index + 1
		do text_value := text_value.spliced (start_index, end_index, s.text_value) end

	replace_substring_all (original, new: READABLE_STRING_GENERAL)
		require original_not_empty: not original.is_empty
		do text_value := text_value.replaced (original.text_value, new.text_value) end

	fill_with (c: CHARACTER_32) do text_value := c.as_text_value.repeated (count) end
	to_lower do text_value := text_value.as_lower (is_string_32) end
	to_upper do text_value := text_value.as_upper (is_string_32) end
	mirror do text_value := text_value.mirrored end
	grow, resize (newsize: INTEGER_32) do end
	trim, adapt_size do end

feature -- Removal

	wipe_out, clear_all do text_value := "" end
	left_adjust do text_value := text_value.without_leading (" %T%N%/11/%F%R"); expect_no_wide_space (text_value, 1) end
	right_adjust do text_value := text_value.without_trailing (" %T%N%/11/%F%R"); expect_no_wide_space (text_value, count) end
	adjust do left_adjust; right_adjust end
	prune_all (c: CHARACTER_32) do text_value := text_value.replaced (c.as_text_value, "") end
	prune_all_leading (c: CHARACTER_32) do text_value := text_value.without_leading (c.as_text_value) end
	prune_all_trailing (c: CHARACTER_32) do text_value := text_value.without_trailing (c.as_text_value) end

	prune (c: CHARACTER_32)
		do if has (c) then remove (index_of (c, 1)) end end

	remove (i: INTEGER_32)
		require valid_index: valid_index (i)
		do text_value := text_value.spliced (i, i, "") end

	remove_substring (start_index, end_index: INTEGER_32)
		do replace_substring ("", start_index, end_index) end

	keep_head (n: INTEGER_32)
		require non_negative_argument: n >= 0
		do text_value := text_value.substring (1, n) end

	keep_tail (n: INTEGER_32)
		require non_negative_argument: n >= 0
		do text_value := text_value.substring (count - n + 1, count) end

	remove_head (n: INTEGER_32)
		require n_non_negative: n >= 0
		do keep_tail ((count - n).max (0)) end

	remove_tail (n: INTEGER_32)
		require n_non_negative: n >= 0
		do keep_head ((count - n).max (0)) end

feature -- Further commands

	resizable, extendible, prunable: BOOLEAN = True
	changeable_comparison_criterion: BOOLEAN = False

	fill_character, replace_character (c: CHARACTER_32) do fill_with (c) end
	fill_blank, replace_blank do fill_with (' ') end
	insert (s: READABLE_STRING_GENERAL; i: INTEGER_32) do insert_string (s, i) end
	remake (n: INTEGER_32) do make (n) end
	automatic_grow do end
	left_justify do justify_text_value (0) end
	center_justify do justify_text_value (1) end
	right_justify do justify_text_value (2) end

	prepend_substring, prepend_substring_general (s: READABLE_STRING_GENERAL; start_index, end_index: INTEGER_32)
		do prepend (s.substring (start_index, end_index)) end

	subcopy (other: READABLE_STRING_GENERAL; start_pos, end_pos, index_pos: INTEGER_32)
		do replace_substring (other.substring (start_pos, end_pos), index_pos, index_pos + end_pos - start_pos) end

	set_count (number: INTEGER_32)
		require valid_count: number >= 0
		do text_value := (text_value + ('%U').text_value.repeated ((number - count).max (0))).substring (1, number) end

feature {NONE}

	justify_text_value (halves: INTEGER_32)
			-- Puts that many halves of the outer spaces on the left, and the others on the right.
		local
			size, left: INTEGER_32
		do
			size := count
			adjust
			left := (size - count) * halves // 2
			text_value := (' ').text_value.repeated (left) + text_value + (' ').text_value.repeated (size - count - left)
		end

end
