deferred class TRAVERSABLE [G]

inherit
	CONTAINER [G]
	AGENT_ITERABLE [G]

feature

	item: G
		require not_off: not off
		deferred end

	off: BOOLEAN
		deferred end

	start
		deferred end

end
