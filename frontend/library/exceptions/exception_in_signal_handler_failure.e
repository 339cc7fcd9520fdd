class EXCEPTION_IN_SIGNAL_HANDLER_FAILURE

inherit
	OBSOLETE_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.exception_in_signal_handler end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Exception in signal handler.") end

end
