-- A block of bytes. They are known until its address is given away, and from then on may be anything.
class MANAGED_POINTER

inherit
	PLATFORM redefine is_equal end

create
	make, make_from_array, make_from_pointer, share_from_pointer, own_from_pointer

feature -- Creation

	make (n: INTEGER_32)
		require n_non_negative: n >= 0
		do count := n end

	make_from_array (data: ARRAY [NATURAL_8])
		do make (data.count); put_array (data, 0) end

	make_from_pointer, own_from_pointer (a_ptr: POINTER; n: INTEGER_32)
		do make (n); is_address_known := True end

	share_from_pointer, set_from_pointer (a_ptr: POINTER; n: INTEGER_32)
		do make_from_pointer (a_ptr, n); address := a_ptr; is_shared := True end

feature -- Access

	count: INTEGER_32
	is_shared: BOOLEAN

	item: POINTER
		do
			if not is_address_known then is_address_known := True end
			if address = default_pointer and not is_shared then address := {RAW_MEMORY}.any_address end
			Result := address
		end

	is_equal (other: like Current): BOOLEAN
		do Result := count = other.count and then text_value_at (0, count) = other.text_value_at (0, count) end

	text_value_at (pos, n: INTEGER_32): TEXT_VALUE
		require pos_nonnegative: pos >= 0; valid_position: pos + n <= count
		do
			Result := padded_bytes (pos + n).substring (pos + 1, pos + n)
			if is_address_known then Result := {RAW_MEMORY}.overwritten (Result).as_latin_1 end
		end

feature -- Reading

	read_natural_8, read_natural_8_le, read_natural_8_be (pos: INTEGER_32): NATURAL_8 do Result := bits_at (pos, 1, False).as_natural_8 end
	read_integer_8, read_integer_8_le, read_integer_8_be (pos: INTEGER_32): INTEGER_8 do Result := bits_at (pos, 1, False).as_integer_8 end
	read_natural_16, read_natural_16_le (pos: INTEGER_32): NATURAL_16 do Result := bits_at (pos, 2, False).as_natural_16 end
	read_natural_16_be (pos: INTEGER_32): NATURAL_16 do Result := bits_at (pos, 2, True).as_natural_16 end
	read_natural_32, read_natural_32_le (pos: INTEGER_32): NATURAL_32 do Result := bits_at (pos, 4, False).as_natural_32 end
	read_natural_32_be (pos: INTEGER_32): NATURAL_32 do Result := bits_at (pos, 4, True).as_natural_32 end
	read_natural_64, read_natural_64_le (pos: INTEGER_32): NATURAL_64 do Result := bits_at (pos, 8, False).as_natural_64 end
	read_natural_64_be (pos: INTEGER_32): NATURAL_64 do Result := bits_at (pos, 8, True).as_natural_64 end
	read_integer_16, read_integer_16_le (pos: INTEGER_32): INTEGER_16 do Result := bits_at (pos, 2, False).as_integer_16 end
	read_integer_16_be (pos: INTEGER_32): INTEGER_16 do Result := bits_at (pos, 2, True).as_integer_16 end
	read_integer_32, read_integer_32_le (pos: INTEGER_32): INTEGER_32 do Result := bits_at (pos, 4, False).as_integer_32 end
	read_integer_32_be (pos: INTEGER_32): INTEGER_32 do Result := bits_at (pos, 4, True).as_integer_32 end
	read_integer_64, read_integer_64_le (pos: INTEGER_32): INTEGER_64 do Result := bits_at (pos, 8, False).as_integer_64 end
	read_integer_64_be (pos: INTEGER_32): INTEGER_64 do Result := bits_at (pos, 8, True).as_integer_64 end
	read_boolean (pos: INTEGER_32): BOOLEAN do Result := read_natural_8 (pos) /= 0 end
	read_character (pos: INTEGER_32): CHARACTER_8 do Result := read_natural_8 (pos).to_character_8 end
	read_pointer (pos: INTEGER_32): POINTER do if bits_at (pos, 8, False) /= 0 then Result := {RAW_MEMORY}.any_address end end

	read_real, read_real_32, read_real_32_le (pos: INTEGER_32): REAL_32 do Result := real_at (pos, 4, False).truncated_to_real end
	read_real_32_be (pos: INTEGER_32): REAL_32 do Result := real_at (pos, 4, True).truncated_to_real end
	read_double, read_real_64, read_real_64_le (pos: INTEGER_32): REAL_64 do Result := real_at (pos, 8, False) end
	read_real_64_be (pos: INTEGER_32): REAL_64 do Result := real_at (pos, 8, True) end

	read_array (pos, n: INTEGER_32): ARRAY [NATURAL_8]
		do
			create Result.make_filled (0, 1, n)
			across 1 |..| n is i loop Result [i] := read_natural_8 (pos + i - 1) end
		end

	read_special_natural_8 (pos, n: INTEGER_32): SPECIAL [NATURAL_8]
		do create Result.make_filled (0, n); read_into_special_natural_8 (Result, pos, 0, n) end

	read_special_character_8 (pos, n: INTEGER_32): SPECIAL [CHARACTER_8]
		do create Result.make_filled ('%U', n); read_into_special_character_8 (Result, pos, 0, n) end

	read_into_special_natural_8 (a_spec: SPECIAL [NATURAL_8]; pos, first, n: INTEGER_32)
		do across 0 |..| (n - 1) is i loop a_spec.force (read_natural_8 (pos + i), first + i) end end

	read_into_special_character_8 (a_spec: SPECIAL [CHARACTER_8]; pos, first, n: INTEGER_32)
		do across 0 |..| (n - 1) is i loop a_spec.force (read_character (pos + i), first + i) end end

feature -- Writing

	put_natural_8, put_natural_8_le, put_natural_8_be (i: NATURAL_8; pos: INTEGER_32) do put_bits (i.as_natural_64, pos, 1, False) end
	put_integer_8, put_integer_8_le, put_integer_8_be (i: INTEGER_8; pos: INTEGER_32) do put_bits (i.as_natural_64, pos, 1, False) end
	put_natural_16, put_natural_16_le (i: NATURAL_16; pos: INTEGER_32) do put_bits (i.as_natural_64, pos, 2, False) end
	put_natural_16_be (i: NATURAL_16; pos: INTEGER_32) do put_bits (i.as_natural_64, pos, 2, True) end
	put_natural_32, put_natural_32_le (i: NATURAL_32; pos: INTEGER_32) do put_bits (i.as_natural_64, pos, 4, False) end
	put_natural_32_be (i: NATURAL_32; pos: INTEGER_32) do put_bits (i.as_natural_64, pos, 4, True) end
	put_natural_64, put_natural_64_le (i: NATURAL_64; pos: INTEGER_32) do put_bits (i.as_natural_64, pos, 8, False) end
	put_natural_64_be (i: NATURAL_64; pos: INTEGER_32) do put_bits (i.as_natural_64, pos, 8, True) end
	put_integer_16, put_integer_16_le (i: INTEGER_16; pos: INTEGER_32) do put_bits (i.as_natural_64, pos, 2, False) end
	put_integer_16_be (i: INTEGER_16; pos: INTEGER_32) do put_bits (i.as_natural_64, pos, 2, True) end
	put_integer_32, put_integer_32_le (i: INTEGER_32; pos: INTEGER_32) do put_bits (i.as_natural_64, pos, 4, False) end
	put_integer_32_be (i: INTEGER_32; pos: INTEGER_32) do put_bits (i.as_natural_64, pos, 4, True) end
	put_integer_64, put_integer_64_le (i: INTEGER_64; pos: INTEGER_32) do put_bits (i.as_natural_64, pos, 8, False) end
	put_integer_64_be (i: INTEGER_64; pos: INTEGER_32) do put_bits (i.as_natural_64, pos, 8, True) end
	put_boolean (b: BOOLEAN; pos: INTEGER_32) do put_integer_8 (b.to_integer.as_integer_8, pos) end
	put_character (c: CHARACTER_8; pos: INTEGER_32) do put_text_value (c.text_value, pos) end
	put_pointer (p: POINTER; pos: INTEGER_32) do put_bits (if p = default_pointer then {NATURAL_64} 0 else {RAW_MEMORY}.any_bits.max (1) end, pos, 8, False) end

	put_real, put_real_32, put_real_32_le (r: REAL_32; pos: INTEGER_32) do put_bits (bits_of_real (r, 4), pos, 4, False) end
	put_real_32_be (r: REAL_32; pos: INTEGER_32) do put_bits (bits_of_real (r, 4), pos, 4, True) end
	put_double, put_real_64, put_real_64_le (d: REAL_64; pos: INTEGER_32) do put_bits (bits_of_real (d, 8), pos, 8, False) end
	put_real_64_be (d: REAL_64; pos: INTEGER_32) do put_bits (bits_of_real (d, 8), pos, 8, True) end

	put_array (data: ARRAY [NATURAL_8]; pos: INTEGER_32)
		do across 0 |..| (data.count - 1) is i loop put_natural_8 (data [data.lower + i], pos + i) end end

	put_special_natural_8 (a_spec: SPECIAL [NATURAL_8]; first, pos, n: INTEGER_32)
		do across 0 |..| (n - 1) is i loop put_natural_8 (a_spec [first + i], pos + i) end end

	put_special_character_8 (a_spec: SPECIAL [CHARACTER_8]; first, pos, n: INTEGER_32)
		do across 0 |..| (n - 1) is i loop put_character (a_spec [first + i], pos + i) end end

	put_text_value (t: TEXT_VALUE; pos: INTEGER_32)
		require pos_nonnegative: pos >= 0; valid_position: pos + t.count <= count
		do bytes := padded_bytes (pos).spliced (pos + 1, pos + t.count, t) end

	append (other: like Current)
		local
			more: TEXT_VALUE
		do
			more := other.text_value_at (0, other.count)
			resize (count + more.count)
			put_text_value (more, count - more.count)
		end

	resize (n: INTEGER_32)
		require n_non_negative: n >= 0; not_shared: not is_shared
		do count := n; bytes := bytes.substring (1, n) end

feature {NONE}

	bytes: TEXT_VALUE
			-- The bytes up to the last that was written. The others are zero.

	address: POINTER
	is_address_known: BOOLEAN

	padded_bytes (n: INTEGER_32): TEXT_VALUE
		do Result := bytes + ('%U').text_value.repeated ((n - bytes.count).max (0)) end

	bits_at (pos, n: INTEGER_32; is_big_endian: BOOLEAN): NATURAL_64
		do
			Result := written_bits_at (pos, n, is_big_endian)
			if is_address_known and then {RAW_MEMORY}.is_written then Result := {RAW_MEMORY}.any_bits end
		end

	real_at (pos, n: INTEGER_32; is_big_endian: BOOLEAN): REAL_64
		do
			Result := {RAW_MEMORY}.real_of_bits (written_bits_at (pos, n, is_big_endian), n)
			if is_address_known and then {RAW_MEMORY}.is_written then Result := {RAW_MEMORY}.any_real end
		end

	bits_of_real (x: REAL_64; n: INTEGER_32): NATURAL_64
		do
			if x.is_nan then
				assume_any_nan
				Result := {RAW_MEMORY}.any_bits | if n = 4 then {NATURAL_64} 0x7FC00000 else {NATURAL_64} 0x7FF8000000000000 end
			else
				Result := {RAW_MEMORY}.bits_of_real (x, n)
			end
		end

	written_bits_at (pos, n: INTEGER_32; is_big_endian: BOOLEAN): NATURAL_64
		require pos_nonnegative: pos >= 0; valid_position: pos + n <= count
		local
			part: TEXT_VALUE
			i: INTEGER_32
		do
			part := padded_bytes (pos + n).substring (pos + 1, pos + n)
			from i := 1 until i > n loop
				Result := Result * 256 + part.character_8 (if is_big_endian then i else n + 1 - i end).code.as_natural_64
				i := i + 1
			end
		end

	put_bits (bits: NATURAL_64; pos, n: INTEGER_32; is_big_endian: BOOLEAN)
		local
			part: TEXT_VALUE
			rest: NATURAL_64
			i: INTEGER_32
		do
			from rest := bits until i = n loop
				part := part + rest.as_natural_8.to_character_8.text_value
				rest := rest // 256
				i := i + 1
			end
			put_text_value (if is_big_endian then part.mirrored else part end, pos)
		end

	assume_any_nan
		external "assume" alias "the sign and the payload of a NaN in a MANAGED_POINTER are made up" end

end
