class ROUTINE_FAILURE

inherit
	LANGUAGE_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.routine_failure end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Routine failure.") end

	routine_name, class_name: detachable STRING_8

	set_failed_routine (routine, writer: TEXT_VALUE)
		do
			create routine_name.make_from_text_value (routine)
			create class_name.make_from_text_value (writer)
		end

end
