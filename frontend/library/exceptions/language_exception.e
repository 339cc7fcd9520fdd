deferred class LANGUAGE_EXCEPTION

inherit
	EIF_EXCEPTION

end
