class LOOP_INVARIANT_VIOLATION

inherit
	ASSERTION_VIOLATION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.loop_invariant end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Loop invariant violated.") end

end
