class PRECONDITION_VIOLATION

inherit
	ASSERTION_VIOLATION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.precondition end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Precondition violated.") end

end
