deferred class DATA_EXCEPTION

inherit
	EIFFEL_RUNTIME_EXCEPTION

end
