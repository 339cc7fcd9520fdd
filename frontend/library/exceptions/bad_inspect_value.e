class BAD_INSPECT_VALUE

inherit
	LANGUAGE_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.incorrect_inspect_value end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Unmatched inspect value.") end

end
