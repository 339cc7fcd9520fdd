class INVARIANT_VIOLATION

inherit
	ASSERTION_VIOLATION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.class_invariant end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Class invariant violated.") end

	is_entry: BOOLEAN

	set_is_entry (on_entry: BOOLEAN)
		do is_entry := on_entry end

end
