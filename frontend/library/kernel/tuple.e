class TUPLE

inherit
	HASHABLE redefine is_equal end

feature

	count: INTEGER_32
		external "intrinsic" end

	item alias "[]" (index: INTEGER_32): detachable separate ANY assign put
		require valid_index: valid_index (index)
		external "intrinsic" end

	put (v: detachable separate ANY; index: INTEGER_32)
		require valid_index: valid_index (index)
		external "intrinsic" end

	at alias "@", reference_item (index: INTEGER_32): detachable separate ANY
		do Result := item (index) end

	boolean_item (index: INTEGER_32): BOOLEAN
		require is_boolean: attached {BOOLEAN} item (index)
		do if attached {BOOLEAN} item (index) as v then Result := v end end

	character_item, character_8_item (index: INTEGER_32): CHARACTER_8
		require is_character_8: attached {CHARACTER_8} item (index)
		do if attached {CHARACTER_8} item (index) as v then Result := v end end

	integer_item, integer_32_item (index: INTEGER_32): INTEGER_32
		require is_integer: attached {INTEGER_32} item (index)
		do if attached {INTEGER_32} item (index) as v then Result := v end end

	double_item, real_64_item (index: INTEGER_32): REAL_64
		require is_numeric: attached {REAL_64} item (index)
		do if attached {REAL_64} item (index) as v then Result := v end end

	is_boolean_item (index: INTEGER_32): BOOLEAN
		do Result := attached {BOOLEAN} item (index) end

	is_integer_item, is_integer_32_item (index: INTEGER_32): BOOLEAN
		do Result := attached {INTEGER_32} item (index) end

	is_double_item (index: INTEGER_32): BOOLEAN
		do Result := attached {REAL_64} item (index) end

	put_boolean (v: BOOLEAN; index: INTEGER_32) do put (v, index) end
	put_integer, put_integer_32 (v, index: INTEGER_32) do put (v, index) end
	put_double, put_real_64 (v: REAL_64; index: INTEGER_32) do put (v, index) end
	put_reference (v: detachable separate ANY; index: INTEGER_32) do put (v, index) end

	new_cursor: SEQUENCE_VALUE_CURSOR [detachable separate ANY]
		local
			items: SEQUENCE_VALUE [detachable separate ANY]
		do
			from until items.count = count loop
				items := items.inserted (items.count + 1, item (items.count + 1))
			end
			create Result.make (items)
		end

	lower: INTEGER_32 = 1

	upper: INTEGER_32
		do Result := count end

	hash_code: INTEGER_32
			-- The sum of the items' codes, weighted by the primes.
		local
			i, prime, divisor: INTEGER_32
		do
			from prime := 1 until i = count loop
				i := i + 1
				from prime := prime + 1; divisor := 2 until divisor * divisor > prime loop
					if prime \\ divisor = 0 then prime := prime + 1; divisor := 2 else divisor := divisor + 1 end
				end
				if attached {HASHABLE} item (i) as part then Result := Result + part.hash_code * prime end
			end
			Result := Result.hash_code
		end

	is_empty: BOOLEAN
		do Result := count = 0 end

	valid_index (k: INTEGER_32): BOOLEAN
		do Result := 1 <= k and k <= count end

	object_comparison: BOOLEAN

	compare_objects
		do object_comparison := True end

	compare_references
		do object_comparison := False end

	is_equal (other: like Current): BOOLEAN
		local
			i: INTEGER_32
		do
			Result := count = other.count and object_comparison = other.object_comparison
			from i := 1 until i > count loop
				Result := Result and then (if object_comparison then item (i) ~ other [i] else item (i) = other [i] end)
				i := i + 1
			end
		end

	character_32_item, wide_character_item (index: INTEGER_32): CHARACTER_32
		require is_character_32: is_character_32_item (index)
		do if attached {CHARACTER_32} item (index) as v then Result := v end end

	is_character_32_item, is_wide_character_item (index: INTEGER_32): BOOLEAN do Result := attached {CHARACTER_32} item (index) end
	put_character_32, put_wide_character (v: CHARACTER_32; index: INTEGER_32) do put (v, index) end

	real_32_item, real_item (index: INTEGER_32): REAL_32
		require is_real_32: is_real_32_item (index)
		do if attached {REAL_32} item (index) as v then Result := v end end

	is_real_32_item, is_real_item (index: INTEGER_32): BOOLEAN do Result := attached {REAL_32} item (index) end
	put_real_32, put_real (v: REAL_32; index: INTEGER_32) do put (v, index) end

	pointer_item (index: INTEGER_32): POINTER
		require is_pointer: is_pointer_item (index)
		do if attached {POINTER} item (index) as v then Result := v end end

	is_pointer_item (index: INTEGER_32): BOOLEAN do Result := attached {POINTER} item (index) end
	put_pointer (v: POINTER; index: INTEGER_32) do put (v, index) end

	natural_8_item (index: INTEGER_32): NATURAL_8
		require is_natural_8: is_natural_8_item (index)
		do if attached {NATURAL_8} item (index) as v then Result := v end end

	is_natural_8_item (index: INTEGER_32): BOOLEAN do Result := attached {NATURAL_8} item (index) end
	put_natural_8 (v: NATURAL_8; index: INTEGER_32) do put (v, index) end

	natural_16_item (index: INTEGER_32): NATURAL_16
		require is_natural_16: is_natural_16_item (index)
		do if attached {NATURAL_16} item (index) as v then Result := v end end

	is_natural_16_item (index: INTEGER_32): BOOLEAN do Result := attached {NATURAL_16} item (index) end
	put_natural_16 (v: NATURAL_16; index: INTEGER_32) do put (v, index) end

	natural_32_item (index: INTEGER_32): NATURAL_32
		require is_natural_32: is_natural_32_item (index)
		do if attached {NATURAL_32} item (index) as v then Result := v end end

	is_natural_32_item (index: INTEGER_32): BOOLEAN do Result := attached {NATURAL_32} item (index) end
	put_natural_32 (v: NATURAL_32; index: INTEGER_32) do put (v, index) end

	natural_64_item (index: INTEGER_32): NATURAL_64
		require is_natural_64: is_natural_64_item (index)
		do if attached {NATURAL_64} item (index) as v then Result := v end end

	is_natural_64_item (index: INTEGER_32): BOOLEAN do Result := attached {NATURAL_64} item (index) end
	put_natural_64 (v: NATURAL_64; index: INTEGER_32) do put (v, index) end

	integer_8_item (index: INTEGER_32): INTEGER_8
		require is_integer_8: is_integer_8_item (index)
		do if attached {INTEGER_8} item (index) as v then Result := v end end

	is_integer_8_item (index: INTEGER_32): BOOLEAN do Result := attached {INTEGER_8} item (index) end
	put_integer_8 (v: INTEGER_8; index: INTEGER_32) do put (v, index) end

	integer_16_item (index: INTEGER_32): INTEGER_16
		require is_integer_16: is_integer_16_item (index)
		do if attached {INTEGER_16} item (index) as v then Result := v end end

	is_integer_16_item (index: INTEGER_32): BOOLEAN do Result := attached {INTEGER_16} item (index) end
	put_integer_16 (v: INTEGER_16; index: INTEGER_32) do put (v, index) end

	integer_64_item (index: INTEGER_32): INTEGER_64
		require is_integer_64: is_integer_64_item (index)
		do if attached {INTEGER_64} item (index) as v then Result := v end end

	is_integer_64_item (index: INTEGER_32): BOOLEAN do Result := attached {INTEGER_64} item (index) end
	put_integer_64 (v: INTEGER_64; index: INTEGER_32) do put (v, index) end

	is_character_item, is_character_8_item (index: INTEGER_32): BOOLEAN do Result := attached {CHARACTER_8} item (index) end
	put_character, put_character_8 (v: CHARACTER_8; index: INTEGER_32) do put (v, index) end
	index_set: INTEGER_INTERVAL do Result := 1 |..| count end

end
