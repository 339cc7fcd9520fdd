deferred class LINEAR_SUBSET [G]

inherit
	SUBSET [G]

feature

	item: G
		require not_off: not off
		deferred end

	after: BOOLEAN
		deferred end

	off: BOOLEAN
		deferred end

	start
		deferred end

	forth
		require not_after: not after
		deferred end

end
