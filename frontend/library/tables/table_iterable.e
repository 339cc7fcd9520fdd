deferred class TABLE_ITERABLE [G, K]

inherit
	ITERABLE [G] redefine new_cursor end

feature

	new_cursor: TABLE_ITERATION_CURSOR [G, K]
		deferred end

end
