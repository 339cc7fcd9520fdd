class VOID_TARGET

inherit
	LANGUAGE_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.void_call_target end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Feature call on void target.") end

end
