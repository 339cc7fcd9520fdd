deferred class HARDWARE_EXCEPTION

inherit
	MACHINE_EXCEPTION

end
