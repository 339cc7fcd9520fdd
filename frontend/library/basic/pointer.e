-- An address. It can be stored and compared; the memory behind it is not modelled.
expanded class POINTER

inherit
	HASHABLE redefine is_equal end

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

end
