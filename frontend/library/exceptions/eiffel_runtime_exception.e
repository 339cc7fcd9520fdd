deferred class EIFFEL_RUNTIME_EXCEPTION

inherit
	EIF_EXCEPTION

end
