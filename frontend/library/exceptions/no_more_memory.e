class NO_MORE_MEMORY

inherit
	EIFFEL_RUNTIME_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.no_more_memory end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("No more memory.") end

end
