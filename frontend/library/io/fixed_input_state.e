-- What was read from a text that the user has fixed. It is taken a line at a time, so that each step is short.
deferred class FIXED_INPUT_STATE

inherit
	INPUT_STATE
		redefine
			read_line, skip_line, read_word, read_stream, read_character,
			any_integer, any_integer_64, any_natural, any_natural_64, any_real
		end

feature

	has_met_end: BOOLEAN
			-- Has a read gone past the end?

	read_line
		do
			fill
			string.make_from_text_value (rest.without_trailing ("%N"))
			skip_line
		end

	skip_line
		do
			fill
			if rest.index_of ("%N", 1) = 0 then has_met_end := True end
			rest := ""
		end

	read_word
		local
			spaced: TEXT_VALUE
		do
			skip_blanks
			spaced := rest.replaced ("%N", " ").replaced ("%R", " ").replaced ("%T", " ") + " "
			string.make_from_text_value (taken (spaced.index_of (" ", 1) - 1))
		end

	read_stream (n: INTEGER_32)
		local
			so_far, part: TEXT_VALUE
		do
			from until so_far.count >= n or has_met_end loop
				fill
				part := rest.substring (1, n - so_far.count)
				rest := rest.substring (part.count + 1, rest.count)
				so_far := so_far + part
			end
			string.make_from_text_value (so_far)
		end

	read_character
		do
			fill
			character := if rest.count > 0 then rest.character_8 (1) else '%/255/' end
			rest := rest.substring (2, rest.count)
		end

feature {NONE}

	next_line: TEXT_VALUE
			-- With its line break. Empty at the end.
		deferred end

	fill
		do
			if rest.count = 0 then
				rest := next_line
				if rest.count = 0 then has_met_end := True end
			end
		end

	skip_blanks
		do
			from rest := rest.without_leading (" %T%R%N") until rest.count > 0 or has_met_end loop
				fill
				rest := rest.without_leading (" %T%R%N")
			end
		end

	taken (n: INTEGER_32): TEXT_VALUE
			-- The next `n` characters. The one after them is looked at, so the end may be met.
		do
			Result := rest.substring (1, n)
			rest := rest.substring (n + 1, rest.count)
			if rest.count = 0 then has_met_end := True end
		end

	numeral (digits: TEXT_VALUE): TEXT_VALUE
		local
			sign: INTEGER_32
		do
			skip_blanks
			if rest.character_8 (1) = '-' or rest.character_8 (1) = '+' then sign := 1 end
			Result := taken (rest.count - rest.substring (sign + 1, rest.count).without_leading (digits).count)
			end_numeral
		end

	end_numeral
		do end

	any_integer: INTEGER_32 do Result := any_integer_64.as_integer_32 end
	any_integer_64: INTEGER_64 do Result := numeral ("0123456789").to_integer end
	any_natural: NATURAL_32 do Result := any_integer_64.as_natural_32 end
	any_natural_64: NATURAL_64 do Result := any_integer_64.as_natural_64 end
	any_real: REAL_64 do Result := numeral ("0123456789.eE+-").to_real end

end
