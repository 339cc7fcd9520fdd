class VOID_ASSIGNED_TO_EXPANDED

inherit
	LANGUAGE_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.void_assigned_to_expanded end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Void assigned to expanded.") end

end
