deferred class ITERABLE [G]

feature

	new_cursor: ITERATION_CURSOR [G]
		deferred end

end
