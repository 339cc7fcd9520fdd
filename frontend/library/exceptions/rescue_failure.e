class RESCUE_FAILURE

inherit
	OBSOLETE_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.rescue_exception end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Exception in rescue clause.") end

end
