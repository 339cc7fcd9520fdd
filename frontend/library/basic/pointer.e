-- An address. It can be stored and compared; the memory behind it is not modelled.
expanded class POINTER

inherit
	HASHABLE redefine is_equal, out end

feature

	is_equal (other: POINTER): BOOLEAN
		external "operator" alias "eq" end

	is_default_pointer: BOOLEAN
		do Result := Current = default_pointer end

	plus alias "+" (offset: INTEGER_32): POINTER
		external "operator" alias "add" end

	to_integer_32: INTEGER_32
		external "operator" alias "convert" end

	hash_code: INTEGER_32
		do Result := to_integer_32.hash_code end

	item, to_pointer: POINTER
		do Result := Current end

	out: STRING_8
		do
			create Result.make_from_text_value (
				if is_default_pointer then "0x0" else hexadecimal_text (16).without_leading ("0").prefixed ("0x") end)
		end

	memory_copy, memory_move (a_source: POINTER; a_size: INTEGER_32)
			-- Whatever gave this address has let its memory hold any value.
		do {RAW_MEMORY}.assume_any_writes end

	memory_set (val, n: INTEGER_32)
		do {RAW_MEMORY}.assume_any_writes end

	memory_compare (other: POINTER; a_size: INTEGER_32): BOOLEAN
		do {RAW_MEMORY}.assume_any_writes; Result := {RAW_MEMORY}.is_written end

	memory_alloc, memory_realloc (a_size: INTEGER_32): POINTER
		do Result := {RAW_MEMORY}.any_address end

	memory_calloc (a_count, a_element_size: INTEGER_32): POINTER
		do Result := {RAW_MEMORY}.any_address end

	memory_free
		do end

feature {NONE}

	hexadecimal_text (digits: INTEGER_32): TEXT_VALUE
		external "operator" alias "hex_text" end

end
