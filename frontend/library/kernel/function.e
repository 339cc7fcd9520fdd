class FUNCTION [OPEN_ARGS -> detachable TUPLE, RESULT_TYPE]

inherit
	ROUTINE [OPEN_ARGS]

feature

	item alias "()" (args: detachable separate OPEN_ARGS): RESULT_TYPE
		external "intrinsic" end

	last_result: detachable RESULT_TYPE
			-- Set by `call` and `apply`.

	clear_last_result
		local
			nothing: detachable RESULT_TYPE
		do last_result := nothing end

	flexible_item (args: detachable separate TUPLE): RESULT_TYPE
		external "intrinsic" end

end
