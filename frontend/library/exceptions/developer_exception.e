class DEVELOPER_EXCEPTION

inherit
	EXCEPTION redefine code, tag end

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.developer_exception end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Developer exception.") end

end
