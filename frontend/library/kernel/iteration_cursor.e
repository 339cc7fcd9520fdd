deferred class ITERATION_CURSOR [G]

feature

	item: G
		require valid_position: not after
		deferred end

	after: BOOLEAN
		deferred end

	forth
		require valid_position: not after
		deferred end

end
