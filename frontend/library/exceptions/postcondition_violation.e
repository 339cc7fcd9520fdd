class POSTCONDITION_VIOLATION

inherit
	ASSERTION_VIOLATION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.postcondition end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Postcondition violated.") end

end
