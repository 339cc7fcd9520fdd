-- Waiting here is outside SCOOP. The class exists so that it gives `unknown`, instead of passing for harmless.
deferred class THREAD

inherit
	THREAD_CONTROL

feature

	make
		do end

	execute
		deferred end

	launch, exit
		external "unsupported" alias "a THREAD" end

	launch_with_attributes (attr: ANY)
		external "unsupported" alias "a THREAD" end

	join
		external "unsupported" alias "waiting for a THREAD" end

	join_with_timeout (a_timeout_ms: NATURAL_64): BOOLEAN
		external "unsupported" alias "waiting for a THREAD" end

	terminated, is_launchable, is_last_launch_successful: BOOLEAN
		external "unsupported" alias "a THREAD" end

	sleep (nanoseconds: INTEGER_64)
		do {EXECUTION_ENVIRONMENT}.sleep (nanoseconds) end

end
