class CREATE_ON_DEFERRED

inherit
	EIFFELSTUDIO_SPECIFIC_LANGUAGE_EXCEPTION

feature

	code: INTEGER_32
		do Result := {EXCEP_CONST}.create_on_deferred end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("Create on deferred.") end

end
