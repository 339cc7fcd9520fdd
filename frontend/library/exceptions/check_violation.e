class CHECK_VIOLATION

inherit
	ASSERTION_VIOLATION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.check_instruction end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Check assertion violated.") end

end
