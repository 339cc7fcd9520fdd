class OPERATING_SYSTEM_SIGNAL_FAILURE

inherit
	OPERATING_SYSTEM_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.signal_exception end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Operating system signal.") end

	signal_code: INTEGER_32

end
