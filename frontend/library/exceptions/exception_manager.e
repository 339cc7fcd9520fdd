class EXCEPTION_MANAGER

feature

	last_exception: detachable EXCEPTION
		do Result := {EXCEPTION_STATE}.last_exception end

	raise (a_exception: EXCEPTION)
		do a_exception.raise_this_object end

	ignore (a_exception: TYPE [detachable EXCEPTION])
		do {EXCEPTION_STATE}.set_ignored (a_exception, True) end

	catch (a_exception: TYPE [detachable EXCEPTION])
		do {EXCEPTION_STATE}.set_ignored (a_exception, False) end

	set_is_ignored (a_exception: TYPE [detachable EXCEPTION]; a_ignored: BOOLEAN)
		do {EXCEPTION_STATE}.set_ignored (a_exception, a_ignored) end

	is_ignored (a_exception: TYPE [detachable EXCEPTION]): BOOLEAN
		do Result := {EXCEPTION_STATE}.ignored_types.has (a_exception.type_number) end

	is_caught (a_exception: TYPE [detachable EXCEPTION]): BOOLEAN
		do Result := not is_ignored (a_exception) end

	is_ignorable (a_exception: TYPE [detachable EXCEPTION]): BOOLEAN
		do Result := not attached {TYPE [detachable VOID_TARGET]} a_exception end

	is_raisable (a_exception: TYPE [detachable EXCEPTION]): BOOLEAN
		do
			Result := not attached {TYPE [detachable ROUTINE_FAILURE]} a_exception
				and not attached {TYPE [detachable OLD_VIOLATION]} a_exception
		end

end
