class EXCEPTION

create
	default_create

feature

	raise
		external "raise" alias "an exception object was raised" end

	description: detachable READABLE_STRING_GENERAL

	set_description, set_message (a_description: detachable READABLE_STRING_GENERAL)
		do description := a_description end

	message: detachable STRING_8
		do if attached description as text then Result := text.as_string_8 end end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("General exception") end

	code: INTEGER_32
		do end

	original, cause: EXCEPTION
		do Result := Current end

	trace: detachable STRING_32
		do end

	recipient_name, type_name: detachable STRING_8
		do end

	exception_manager: EXCEPTION_MANAGER
		do create Result end

end
