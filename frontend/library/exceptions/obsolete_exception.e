deferred class OBSOLETE_EXCEPTION

inherit
	EXCEPTION undefine code, tag end

end
