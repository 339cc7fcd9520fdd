class COM_FAILURE

inherit
	OPERATING_SYSTEM_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.com_exception end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("COM error.") end

end
