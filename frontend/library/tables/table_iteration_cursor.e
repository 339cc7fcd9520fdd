deferred class TABLE_ITERATION_CURSOR [G, K]

inherit
	ITERATION_CURSOR [G]

feature

	key: K
		require valid_position: not after
		deferred end

end
