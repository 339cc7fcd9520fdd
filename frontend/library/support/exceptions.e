-- An exception ends its task, so no code runs in which there is a last exception to ask about.
class EXCEPTIONS

feature

	raise (name: detachable READABLE_STRING_GENERAL)
		external "raise" alias "a developer exception was raised" end

	die (code: INTEGER_32)
		external "unsupported" alias "ending the process with `die`" end

	catch, ignore (code: INTEGER_32)
		external "unsupported" alias "choosing which exceptions are ignored" end

	message_on_failure, no_message_on_failure
		do end

	assertion_violation, is_developer_exception, is_signal, is_system_exception: BOOLEAN
		do end

	is_developer_exception_of_name (name: detachable READABLE_STRING_GENERAL): BOOLEAN
		do end

	exception, original_exception: INTEGER_32
		do end

	tag_name, recipient_name, class_name, exception_trace, developer_exception_name: detachable STRING_8
		do end

	meaning (except: INTEGER_32): detachable STRING_8
		do end

	exception_manager: EXCEPTION_MANAGER
		do create Result end

end
