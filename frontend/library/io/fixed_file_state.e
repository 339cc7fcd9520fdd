-- What one open file has read from the contents that --file gives it.
class FIXED_FILE_STATE

inherit
	FIXED_INPUT_STATE redefine any_real, end_numeral end

create
	make_named

feature

	count: INTEGER_32
		do Result := text.count end

	position: INTEGER_32
		do Result := offset - rest.count end

	item: CHARACTER_8
		do Result := text.character_8 (position + 1) end

	look_ahead
		do fill end

	go (n: INTEGER_32)
		do
			offset := n.max (0)
			rest := ""
			has_met_end := False
		end

feature {NONE}

	make_named (name: TEXT_VALUE; is_plain_text: BOOLEAN)
		do
			make
			text := fixed_text (name)
			is_binary := not is_plain_text
		end

	text: TEXT_VALUE
	is_binary: BOOLEAN

	offset: INTEGER_32
			-- The number of characters before the next line.

	next_line: TEXT_VALUE
		local
			last: INTEGER_32
		do
			last := text.index_of ("%N", offset + 1)
			Result := text.substring (offset + 1, if last = 0 then text.count else last end)
			offset := offset + Result.count
		end

	any_real: REAL_64
			-- EiffelBase also takes the blanks after a real.
		do
			Result := Precursor
			skip_blanks
		end

	end_numeral
		do if is_binary then refuse_binary end end

	refuse_binary
		external "unsupported" alias "a binary number in a file whose contents are fixed" end

	fixed_text (name: TEXT_VALUE): TEXT_VALUE
		external "fixed" alias "file" end

end
