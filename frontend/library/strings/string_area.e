-- The `area` of a string: its characters when it was asked for. What is written to it goes to the string too.
class STRING_AREA

inherit
	SPECIAL [CHARACTER_8] redefine put, overwrite_area end

create
	make_of_string

feature

	make_of_string (s: READABLE_STRING_8)
		do
			owner := s
			make_filled ('%U', s.count + 1)
			across 1 |..| s.count is i loop sequence_value := sequence_value.replaced (i, s [i]) end
		end

	put (v: CHARACTER_8; i: INTEGER_32)
		do
			Precursor (v, i)
			if i < owner.count then owner.make_from_text_value (owner.text_value.spliced (i + 1, i + 1, v.text_value)) end
		end

	overwrite_area
		do
			if {RAW_MEMORY}.is_written then
				owner.make_from_text_value ({RAW_MEMORY}.overwritten (owner.text_value))
				-- The area's own count is known where that of the new text is not.
				across 1 |..| (count - 1) is i loop
					sequence_value := sequence_value.replaced (i, owner.text_value.character_8 (i))
				end
			end
		end

feature {NONE}

	owner: READABLE_STRING_8

end
