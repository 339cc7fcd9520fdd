class ADDRESS_APPLIED_TO_MELTED_FEATURE

inherit
	EIFFELSTUDIO_SPECIFIC_LANGUAGE_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.dollar_applied_to_melted_feature end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("CECIL cannot call melted code.") end

end
