-- What integers, reals and characters share. Each heir is lowered on its own, with its own `like Current`.
deferred class ORDERED_VALUE

inherit
	COMPARABLE redefine is_less_equal, is_equal, out end
	HASHABLE redefine is_equal, out end

feature

	is_less alias "<" (other: like Current): BOOLEAN
		external "operator" alias "lt" end

	is_less_equal alias "<=" (other: like Current): BOOLEAN
		external "operator" alias "le" end

	is_equal (other: like Current): BOOLEAN
		external "operator" alias "eq" end

	item, to_reference: like Current
		do Result := Current end

	out: STRING_8
		do create Result.make_from_text_value (text_value) end

	text_value: TEXT_VALUE
			-- The text of `out`.
		deferred end

end
