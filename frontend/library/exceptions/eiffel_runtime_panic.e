class EIFFEL_RUNTIME_PANIC

inherit
	SYS_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.eiffel_runtime_panic end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Eiffel run-time panic.") end

end
