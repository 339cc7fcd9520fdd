-- The output features of `io` and of files.
deferred class TEXT_OUTPUT

feature

	put_string, putstring, put_string_32 (s: READABLE_STRING_GENERAL) do write_text_value (s.text_value) end
	put_character, putchar (c: CHARACTER_8) do write_text_value (c.text_value) end
	put_boolean, putbool (b: BOOLEAN) do write_text_value (b.text_value) end
	put_real, putreal, put_real_32 (r: REAL_32) do write_text_value (r.text_value) end
	put_double, putdouble, put_real_64 (d: REAL_64) do write_text_value (d.text_value) end
	put_integer_64 (i: INTEGER_64) do write_text_value (i.text_value) end
	put_new_line, new_line do write_text_value ("%N") end

	put_integer, putint, put_integer_8, put_integer_16, put_integer_32 (i: INTEGER_32)
		do write_text_value (i.text_value) end

	put_natural, put_natural_8, put_natural_16, put_natural_32, put_natural_64 (i: NATURAL_64)
		do write_text_value (i.text_value) end

feature {NONE}

	write_text_value (t: TEXT_VALUE)
		deferred end

end
