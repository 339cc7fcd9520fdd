-- What a region knows of its exceptions. `lowering/values/exception_objects.py` calls the features of the
-- second clause, and only in a program that looks at an exception.
class EXCEPTION_STATE

feature

	last_exception: detachable EXCEPTION
		do
			need_objects
			Result := last
		end

	last_original: detachable EXCEPTION
		do if attached last_exception as it then Result := it.original end end

	last_cause: detachable EXCEPTION
		do if attached last_exception as it then Result := it.cause.original end end

	made_up_trace: TEXT_VALUE
		do
			assume_any_trace
			Result := any_text
		end

	made_up_line: INTEGER_32
		do
			assume_any_trace
			Result := any_line
		end

	set_ignored (type: TYPE [detachable EXCEPTION]; value: BOOLEAN)
		do
			need_ignoring
			if not value then
				ignored_types.remove (type.type_number)
			elseif attached {TYPE [detachable DEVELOPER_EXCEPTION]} type then
				ignored_types.force (True, type.type_number)
			else
				ignore_other_kind
			end
		end

	ignored_types: HASH_TABLE [BOOLEAN, INTEGER_32]
		once create Result.make (0) end

	ignore_other_kind
		external "unsupported" alias "ignoring an exception that is not a DEVELOPER_EXCEPTION" end

	need_recipients
		external "need" alias "recipients" end

feature -- For the lowering

	last: detachable EXCEPTION
		external "regional" alias "last_exception$" end

	set_last (it: detachable EXCEPTION)
		external "regional" alias "last_exception$" end

	is_rescuing: BOOLEAN
		external "regional" alias "is_rescuing$" end

	set_rescuing (value: BOOLEAN)
		external "regional" alias "is_rescuing$" end

	passed_on: INTEGER_32 = 0

	raised_object: INTEGER_32 = -1

	received (code: INTEGER_32; tag: TEXT_VALUE; object: detachable ANY): detachable EXCEPTION
			-- The object for what was caught, which becomes `last`. Void if it comes from another region.
		do
			if code = passed_on or code = raised_object then
				if attached {EXCEPTION} object as it then Result := it end
			else
				Result := {EXCEPTION_KINDS}.new_raised (code)
			end
			if Result = Void then
				assume_no_object
			else
				if code /= passed_on then complete (Result, code, tag, object) end
				set_last (Result)
			end
		end

	set_recipient (it: detachable EXCEPTION; routine, writer: TEXT_VALUE)
		do if it /= Void and then not it.has_recipient_value then it.set_recipient_value (routine, writer) end end

	set_on_entry (it: detachable EXCEPTION)
		do if attached {INVARIANT_VIOLATION} it as violation then violation.set_is_entry (True) end end

	set_cause_again (it, handled: detachable EXCEPTION)
			-- A failed once raises `it` again, when `handled` is the last exception.
		do if it /= Void and is_rescuing then it.original.set_throwing_exception (handled) end end

	routine_failure (routine, writer: TEXT_VALUE): ROUTINE_FAILURE
		do
			create Result
			Result.mark_as_newly_raised
			Result.set_description_value ("")
			Result.set_failed_routine (routine, writer)
			Result.set_original_value (last)
			set_last (Result)
		end

	ignores (it: EXCEPTION): BOOLEAN
		do Result := it.is_ignored end

	ignores_developer_exceptions: BOOLEAN
		do Result := ignores (create {DEVELOPER_EXCEPTION}) end

feature {NONE}

	complete (it: EXCEPTION; code: INTEGER_32; tag: TEXT_VALUE; object: detachable ANY)
		do
			it.mark_as_newly_raised
			if is_rescuing then it.set_throwing_exception (last) end
			if code = {EXCEP_CONST}.developer_exception then
				if attached {READABLE_STRING_GENERAL} object as name then it.set_description_value (name.text_value) end
				it.set_recipient_value ("raise", "EXCEPTIONS")
			elseif code /= raised_object then
				it.set_description_value (tag)
				if it.throwing_exception = Void then it.set_throwing_exception (it) end
				if attached {EXCEPTION} object as deferred_one then it.set_original_value (deferred_one) end
			end
		end

	need_objects
		external "need" alias "objects" end

	need_ignoring
		external "need" alias "ignoring" end

	any_text: TEXT_VALUE
		external "input" alias "external" end

	any_line: INTEGER_32
		external "input" alias "external" end

	assume_any_trace
		external "assume" alias "the trace and the line number of an exception may be anything" end

	assume_no_object
		external "assume" alias "an exception from another region leaves `last_exception` as it was, as in EiffelStudio 19.05" end

end
