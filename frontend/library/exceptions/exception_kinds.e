-- The class of exception for each code.
class EXCEPTION_KINDS

inherit
	EXCEP_CONST

feature

	new_raised (code: INTEGER_32): detachable EXCEPTION
			-- For the codes that a check can raise. The others are apart, so that few programs need their classes.
		do
			inspect code
			when void_call_target then create {VOID_TARGET} Result
			when precondition then create {PRECONDITION_VIOLATION} Result
			when postcondition then create {POSTCONDITION_VIOLATION} Result
			when floating_point_exception then create {FLOATING_POINT_FAILURE} Result
			when class_invariant then create {INVARIANT_VIOLATION} Result
			when check_instruction then create {CHECK_VIOLATION} Result
			when incorrect_inspect_value then create {BAD_INSPECT_VALUE} Result
			when loop_variant then create {VARIANT_VIOLATION} Result
			when loop_invariant then create {LOOP_INVARIANT_VIOLATION} Result
			when developer_exception then create {DEVELOPER_EXCEPTION} Result
			when old_exception then create {OLD_VIOLATION} Result
			else
			end
		end

	new_exception (code: INTEGER_32): detachable EXCEPTION
		do
			inspect code
			when no_more_memory, out_of_memory then create {NO_MORE_MEMORY} Result
			when routine_failure then create {ROUTINE_FAILURE} Result
			when signal_exception then create {OPERATING_SYSTEM_SIGNAL_FAILURE} Result
			when eiffel_runtime_panic, eiffel_runtime_fatal_error then create {EIFFEL_RUNTIME_PANIC} Result
			when rescue_exception then create {RESCUE_FAILURE} Result
			when resumption_failed then create {RESUMPTION_FAILURE} Result
			when create_on_deferred then create {CREATE_ON_DEFERRED} Result
			when external_exception then create {EXTERNAL_FAILURE} Result
			when void_assigned_to_expanded then create {VOID_ASSIGNED_TO_EXPANDED} Result
			when exception_in_signal_handler then create {EXCEPTION_IN_SIGNAL_HANDLER_FAILURE} Result
			when io_exception, runtime_io_exception then create {IO_FAILURE} Result
			when operating_system_exception then create {OPERATING_SYSTEM_FAILURE} Result
			when retrieve_exception then create {MISMATCH_FAILURE} Result
			when dollar_applied_to_melted_feature then create {ADDRESS_APPLIED_TO_MELTED_FEATURE} Result
			when com_exception then create {COM_FAILURE} Result
			when runtime_check_exception then create {CHECK_VIOLATION} Result
			when serialization_exception then create {SERIALIZATION_FAILURE} Result
			else Result := new_raised (code)
			end
		end

end
