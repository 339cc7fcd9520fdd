class FLOATING_POINT_FAILURE

inherit
	HARDWARE_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.floating_point_exception end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Floating point exception.") end

end
