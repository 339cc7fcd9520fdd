-- An immutable text: what a string holds. Indexes count from 1, and no feature fails.
expanded class TEXT_VALUE

feature

	count: INTEGER_32 external "operator" alias "length" end
	character_8 (i: INTEGER_32): CHARACTER_8 external "operator" alias "code_at" end
	character_32 (i: INTEGER_32): CHARACTER_32 external "operator" alias "code_at" end
	index_of (part: TEXT_VALUE; start: INTEGER_32): INTEGER_32 external "operator" alias "index_of" end
	last_index_of (part: TEXT_VALUE): INTEGER_32 external "operator" alias "last_index_of" end
	occurrences (part: TEXT_VALUE): INTEGER_32 external "operator" alias "occurrences" end
	hash_code: INTEGER_32 external "operator" alias "hash" end

	is_same (other: TEXT_VALUE): BOOLEAN external "operator" alias "eq" end
	is_less alias "<" (other: TEXT_VALUE): BOOLEAN external "operator" alias "lt" end
	is_latin_1: BOOLEAN external "operator" alias "is_latin_1" end

	plus alias "+" (other: TEXT_VALUE): TEXT_VALUE external "operator" alias "concat" end
	substring (first, last: INTEGER_32): TEXT_VALUE external "operator" alias "substring" end
	as_lower (is_wide: BOOLEAN): TEXT_VALUE external "operator" alias "lower" end
	as_upper (is_wide: BOOLEAN): TEXT_VALUE external "operator" alias "upper" end
	as_latin_1: TEXT_VALUE external "operator" alias "latin_1" end
	mirrored: TEXT_VALUE external "operator" alias "mirror" end
	repeated (times: INTEGER_32): TEXT_VALUE external "operator" alias "repeat" end
	replaced (part, by: TEXT_VALUE): TEXT_VALUE external "operator" alias "replace" end
	without_leading (characters: TEXT_VALUE): TEXT_VALUE external "operator" alias "strip_left" end
	without_trailing (characters: TEXT_VALUE): TEXT_VALUE external "operator" alias "strip_right" end

	is_integer: BOOLEAN external "operator" alias "is_integer" end
	is_real: BOOLEAN external "operator" alias "is_real" end
	to_integer: INTEGER_64 external "operator" alias "to_integer" end
	to_real: REAL_64 external "operator" alias "parse_real" end

	is_integer_in (low: INTEGER_64; high: NATURAL_64): BOOLEAN
		external "operator" alias "is_integer_in" end

	prefixed (other: TEXT_VALUE): TEXT_VALUE
		do Result := other + Current end

	spliced (first, last: INTEGER_32; part: TEXT_VALUE): TEXT_VALUE
			-- With `part` in place of the characters from `first` to `last`.
		do Result := substring (1, first - 1) + part + substring (last + 1, count) end

end
