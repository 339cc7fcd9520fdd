deferred class ASSERTION_VIOLATION

inherit
	EXCEPTION undefine code, tag end

end
