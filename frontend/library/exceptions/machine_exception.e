deferred class MACHINE_EXCEPTION

inherit
	EXCEPTION undefine code, tag end

end
