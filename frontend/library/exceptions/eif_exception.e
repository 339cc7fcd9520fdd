deferred class EIF_EXCEPTION

inherit
	SYS_EXCEPTION

end
