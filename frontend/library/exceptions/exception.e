class EXCEPTION

inherit
	EXCEPTION_MANAGER_FACTORY redefine out end

create
	default_create, make_with_tag_and_trace

feature

	make_with_tag_and_trace (a_tag, a_trace: STRING_8)
		do set_description (a_tag) end

	raise, frozen raise_this_object
		external "raise" alias "an exception object was raised" end

	code: INTEGER_32
		do end

	tag: IMMUTABLE_STRING_32
		do create Result.make_from_text_value ("General exception") end

	meaning: STRING_8
		do Result := tag.as_string_8 end

	description: detachable READABLE_STRING_GENERAL
		do if has_description_value then create {STRING_32} Result.make_from_text_value (description_value) end end

	message: detachable STRING_8
		do if has_description_value then create Result.make_from_text_value (description_value) end end

	set_description, set_message (a_description: detachable READABLE_STRING_GENERAL)
		do
			if a_description = Void then
				has_description_value := False
			else
				set_description_value (a_description.text_value)
			end
		end

	frozen original: EXCEPTION
		do Result := if attached original_value as first then first else Current end end

	frozen cause: EXCEPTION
		do Result := if attached original.throwing_exception as handled then handled else Current end end

	frozen recipient_name: detachable STRING_8
		do
			{EXCEPTION_STATE}.need_recipients
			if has_recipient_value then create Result.make_from_text_value (recipient_value) end
		end

	frozen type_name: detachable STRING_8
		do
			{EXCEPTION_STATE}.need_recipients
			if has_recipient_value then create Result.make_from_text_value (recipient_class_value) end
		end

	frozen line_number: INTEGER_32
		do if has_trace_value then Result := {EXCEPTION_STATE}.made_up_line end end

	trace: detachable STRING_32
		do if has_trace_value then create Result.make_from_text_value ({EXCEPTION_STATE}.made_up_trace) end end

	exception_trace, trace_as_string: detachable STRING_8
		do if has_trace_value then create Result.make_from_text_value ({EXCEPTION_STATE}.made_up_trace) end end

	out: STRING_8
		do
			create Result.make_from_text_value (generating_type.name_text)
			if attached exception_trace as text then Result := Result + "%N" + text end
		end

	frozen is_ignorable: BOOLEAN
		do Result := exception_manager.is_ignorable (generating_type) end

	frozen is_raisable: BOOLEAN
		do Result := exception_manager.is_raisable (generating_type) end

	frozen is_ignored: BOOLEAN
		do Result := exception_manager.is_ignored (generating_type) end

	frozen is_caught: BOOLEAN
		do Result := not is_ignored end

feature {EXCEPTION, EXCEPTION_STATE}

	description_value, recipient_value, recipient_class_value: TEXT_VALUE

	has_description_value, has_recipient_value, has_trace_value: BOOLEAN

	throwing_exception, original_value: detachable EXCEPTION

	set_description_value (text: TEXT_VALUE)
		do
			description_value := text
			has_description_value := True
		end

	set_recipient_value (routine, writer: TEXT_VALUE)
		do
			recipient_value := routine
			recipient_class_value := writer
			has_recipient_value := True
		end

	set_throwing_exception (other: detachable EXCEPTION)
		do throwing_exception := other end

	set_original_value (other: detachable EXCEPTION)
			-- This exception only passes on `other`.
		do
			throwing_exception := other
			if other /= Void then original_value := other.original end
		end

	mark_as_newly_raised
		do
			has_trace_value := True
			has_recipient_value := False
		end

end
