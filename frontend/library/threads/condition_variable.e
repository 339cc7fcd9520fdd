-- Waiting here is outside SCOOP. The class exists so that it gives `unknown`, instead of passing for harmless.
class CONDITION_VARIABLE

create
	make

feature

	make, destroy
		do end

	is_set: BOOLEAN = True

	signal, broadcast
		external "unsupported" alias "a CONDITION_VARIABLE" end

	wait (a_mutex: MUTEX)
		external "unsupported" alias "a CONDITION_VARIABLE" end

	wait_with_timeout (a_mutex: MUTEX; a_timeout_ms: INTEGER_32): BOOLEAN
		external "unsupported" alias "a CONDITION_VARIABLE" end

end
