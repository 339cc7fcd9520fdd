class OLD_VIOLATION

inherit
	SYS_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.old_exception end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Old expression evaluation failed.") end

end
