deferred class DEBUG_OUTPUT

feature

	debug_output: READABLE_STRING_GENERAL
		deferred end

end
