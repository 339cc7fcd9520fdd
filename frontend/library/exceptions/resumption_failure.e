class RESUMPTION_FAILURE

inherit
	OBSOLETE_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.resumption_failed end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Resumption attempt failed.") end

end
