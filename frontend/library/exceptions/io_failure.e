class IO_FAILURE

inherit
	DATA_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.runtime_io_exception end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("I/O error.") end

	error_code: INTEGER_32

end
