deferred class ROUTINE [OPEN_ARGS -> detachable TUPLE]

inherit
	HASHABLE

feature

	call (args: detachable separate OPEN_ARGS)
		external "intrinsic" end

	flexible_call (args: detachable separate TUPLE)
		external "intrinsic" end

	apply
		external "intrinsic" end

	set_operands (args: detachable OPEN_ARGS)
		external "intrinsic" end

	open_count: INTEGER_32
		external "intrinsic" end

	is_target_closed: BOOLEAN
		external "intrinsic" end

	valid_operands (args: detachable separate TUPLE): BOOLEAN
		external "unsupported" alias "reflection on an agent's operands" end

	target: detachable ANY
		external "unsupported" alias "reflection on an agent's target" end

	precondition, postcondition (args: detachable OPEN_ARGS): BOOLEAN
			-- EiffelBase does not evaluate them either.
		do Result := True end

	callable: BOOLEAN = True

	hash_code: INTEGER_32
		do Result := generating_type.type_id end

end
