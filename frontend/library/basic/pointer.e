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

feature {NONE}

	hexadecimal_text (digits: INTEGER_32): TEXT_VALUE
		external "operator" alias "hex_text" end

end
