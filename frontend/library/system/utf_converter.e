-- Converts to and from UTF-8.
expanded class UTF_CONVERTER

feature -- Encoding

	string_32_to_utf_8_string_8, utf_32_string_to_utf_8_string_8, escaped_utf_32_string_to_utf_8_string_8 (s: READABLE_STRING_GENERAL): STRING_8
		do create Result.make_from_text_value (encoded_text (s.text_value)) end

	string_32_into_utf_8_string_8, utf_32_string_into_utf_8_string_8, escaped_utf_32_string_into_utf_8_string_8 (s: READABLE_STRING_GENERAL; a_result: STRING_8)
		do a_result.append (utf_32_string_to_utf_8_string_8 (s)) end

	utf_32_code_into_utf_8_string_8 (c: NATURAL_32; a_result: STRING_8)
		do a_result.append (create {STRING_8}.make_from_text_value (encoded_code (c.as_integer_32))) end

	string_32_into_utf_8_0_pointer, utf_32_string_into_utf_8_0_pointer (s: READABLE_STRING_GENERAL; p: MANAGED_POINTER; p_offset: INTEGER_32; a_new_upper: detachable CELL [INTEGER_32])
		local
			bytes: TEXT_VALUE
		do
			bytes := encoded_text (s.text_value) + "%U"
			if p.count < p_offset + bytes.count then p.resize (p_offset + bytes.count) end
			p.put_text_value (bytes, p_offset)
			if a_new_upper /= Void then a_new_upper.put (p_offset + bytes.count - 1) end
		end

	utf_8_bytes_count (s: READABLE_STRING_GENERAL; start_pos, end_pos: INTEGER_32): INTEGER_32
		do Result := encoded_text (s.text_value.substring (start_pos, end_pos)).count end

feature -- Decoding

	utf_8_string_8_to_string_32, utf_8_string_8_to_escaped_string_32 (s: READABLE_STRING_8): STRING_32
		do create Result.make_from_text_value (decoded_text (s.text_value)) end

	utf_8_string_8_into_string_32, utf_8_string_8_into_escaped_string_32 (s: READABLE_STRING_8; a_result: STRING_32)
		do a_result.append (utf_8_string_8_to_string_32 (s)) end

	utf_8_0_pointer_to_escaped_string_32 (p: MANAGED_POINTER): STRING_32
		local
			whole: TEXT_VALUE
		do
			whole := p.text_value_at (0, p.count) + "%U"
			create Result.make_from_text_value (decoded_text (whole.substring (1, whole.index_of ("%U", 1) - 1)))
		end

	is_valid_utf_8_string_8 (s: READABLE_STRING_8): BOOLEAN
		do Result := encoded_text (decoded_text (s.text_value)) = s.text_value end

feature -- Constants

	escape_character: CHARACTER_32 = '%/65533/'
	utf_8_bom_to_string_8: STRING_8 = "%/239/%/187/%/191/"
	utf_16be_bom_to_string_8: STRING_8 = "%/254/%/255/"
	utf_16le_bom_to_string_8: STRING_8 = "%/255/%/254/"
	utf_32be_bom_to_string_8: STRING_8 = "%U%U%/254/%/255/"
	utf_32le_bom_to_string_8: STRING_8 = "%/255/%/254/%U%U"

feature {NONE}

	encoded_text (t: TEXT_VALUE): TEXT_VALUE
		local
			i: INTEGER_32
		do
			from i := 1 until i > t.count loop
				Result := Result + encoded_code (t.character_32 (i).code)
				i := i + 1
			end
		end

	encoded_code (c: INTEGER_32): TEXT_VALUE
		do
			if c < 0x80 then Result := byte_text (c)
			elseif c < 0x800 then Result := byte_text (0xC0 + c // 0x40) + tail_text (c)
			elseif c < 0x10000 then Result := byte_text (0xE0 + c // 0x1000) + tail_text (c // 0x40) + tail_text (c)
			else Result := byte_text (0xF0 + c // 0x40000) + tail_text (c // 0x1000) + tail_text (c // 0x40) + tail_text (c) end
		end

	byte_text (n: INTEGER_32): TEXT_VALUE do Result := n.as_natural_8.to_character_8.text_value end
	tail_text (n: INTEGER_32): TEXT_VALUE do Result := byte_text (0x80 + n \\ 0x40) end

	decoded_text (t: TEXT_VALUE): TEXT_VALUE
		local
			i, byte, code, expected: INTEGER_32
		do
			from i := 1 until i > t.count loop
				byte := t.character_8 (i).code
				if expected > 0 then code := code * 0x40 + byte \\ 0x40; expected := expected - 1
				elseif byte < 0x80 then code := byte
				elseif byte < 0xE0 then code := byte \\ 0x20; expected := 1
				elseif byte < 0xF0 then code := byte \\ 0x10; expected := 2
				else code := byte \\ 8; expected := 3 end
				if expected = 0 then Result := Result + code.min (0x10FFFF).to_character_32.as_text_value end
				i := i + 1
			end
		end

end
