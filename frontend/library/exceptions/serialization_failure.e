class SERIALIZATION_FAILURE

inherit
	DATA_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.serialization_exception end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Serialization failed.") end

end
