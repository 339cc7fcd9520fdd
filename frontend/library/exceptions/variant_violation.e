class VARIANT_VIOLATION

inherit
	ASSERTION_VIOLATION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.loop_variant end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Non-decreasing loop variant or negative value reached.") end

end
