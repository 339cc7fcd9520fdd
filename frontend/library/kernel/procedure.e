class PROCEDURE [OPEN_ARGS -> detachable TUPLE]

inherit
	ROUTINE [OPEN_ARGS] rename call as call alias "()" end

end
