deferred class SYS_EXCEPTION

inherit
	EXCEPTION undefine code, tag end

end
