class EXTERNAL_FAILURE

inherit
	EIFFEL_RUNTIME_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.external_exception end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("External event.") end

end
