class STRING_TABLE [G]

inherit
	HASH_TABLE [G, READABLE_STRING_GENERAL] redefine same_keys, hash_code_of end

create
	make, make_equal, make_caseless, make_equal_caseless, make_in_any_state

feature

	make_caseless (n: INTEGER_32)
		do
			is_case_insensitive := True
			make (n)
		end

	make_equal_caseless (n: INTEGER_32)
		do
			is_case_insensitive := True
			make_equal (n)
		end

	is_case_insensitive: BOOLEAN

	same_keys (a_search_key, a_key: READABLE_STRING_GENERAL): BOOLEAN
		do
			Result := if is_case_insensitive then a_search_key.is_case_insensitive_equal_general (a_key)
				else a_search_key.same_string (a_key) end
		end

	hash_code_of (a_key: READABLE_STRING_GENERAL): INTEGER_32
		do Result := if is_case_insensitive then a_key.case_insensitive_hash_code else a_key.hash_code end end

end
