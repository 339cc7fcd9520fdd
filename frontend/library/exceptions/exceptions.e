class EXCEPTIONS

inherit
	EXCEP_CONST
	EXCEPTION_MANAGER_FACTORY

feature -- Raising

	raise (name: detachable READABLE_STRING_GENERAL)
		external "raise" alias "a developer exception was raised" end

	raise_retrieval_exception (name: detachable READABLE_STRING_GENERAL)
		local
			it: SERIALIZATION_FAILURE
		do
			create it
			it.set_description (name)
			it.raise
		end

	die, new_die (code: INTEGER_32)
		external "exit" end

	catch (code: INTEGER_32)
		do if code = developer_exception then exception_manager.catch ((create {DEVELOPER_EXCEPTION}).generating_type) end end

	ignore (code: INTEGER_32)
		do
			if code = developer_exception then
				exception_manager.ignore ((create {DEVELOPER_EXCEPTION}).generating_type)
			else
				{EXCEPTION_STATE}.ignore_other_kind
			end
		end

	message_on_failure, no_message_on_failure
		do end

	meaning (except: INTEGER_32): detachable STRING_8
		do if attached {EXCEPTION_KINDS}.new_exception (except) as it then Result := it.meaning end end

feature -- The last exception

	exception: INTEGER_32
		do if attached {EXCEPTION_STATE}.last_exception as it then Result := it.code end end

	tag_name: detachable STRING_8
		do if attached {EXCEPTION_STATE}.last_exception as it then Result := it.message end end

	recipient_name: detachable STRING_8
		do if attached {EXCEPTION_STATE}.last_exception as it then Result := it.recipient_name end end

	class_name: detachable STRING_8
		do if attached {EXCEPTION_STATE}.last_exception as it then Result := it.type_name end end

feature -- The exception that it passes on

	assertion_violation: BOOLEAN
		do Result := attached {ASSERTION_VIOLATION} {EXCEPTION_STATE}.last_original end

	is_developer_exception: BOOLEAN
		do Result := attached {DEVELOPER_EXCEPTION} {EXCEPTION_STATE}.last_original end

	is_signal: BOOLEAN
		do Result := attached {OPERATING_SYSTEM_SIGNAL_FAILURE} {EXCEPTION_STATE}.last_original end

	is_system_exception: BOOLEAN
		do
			Result := attached {EXTERNAL_FAILURE} {EXCEPTION_STATE}.last_original
				or attached {OPERATING_SYSTEM_FAILURE} {EXCEPTION_STATE}.last_original
		end

	is_developer_exception_of_name (name: detachable STRING_8): BOOLEAN
		do Result := is_developer_exception and then name ~ developer_exception_name end

	developer_exception_name: detachable STRING_8
		do if attached {EXCEPTION_STATE}.last_original as it then Result := it.message end end

	exception_trace: detachable STRING_8
		do if attached {EXCEPTION_STATE}.last_original as it then Result := it.exception_trace end end

feature -- The exception that was being handled when that one was raised, or else that one

	original_exception: INTEGER_32
		do if attached {EXCEPTION_STATE}.last_cause as it then Result := it.code end end

	original_tag_name: detachable STRING_8
		do if attached {EXCEPTION_STATE}.last_cause as it then Result := it.message end end

	original_recipient_name: detachable STRING_8
		do if attached {EXCEPTION_STATE}.last_cause as it then Result := it.recipient_name end end

	original_class_name: detachable STRING_8
		do if attached {EXCEPTION_STATE}.last_cause as it then Result := it.type_name end end

end
