deferred class READABLE_INDEXABLE [G]

inherit
	ITERABLE [G]

feature

	item alias "[]" (i: INTEGER_32): G
		require valid_index: valid_index (i)
		deferred end

	lower: INTEGER_32
		deferred end

	upper: INTEGER_32
		deferred end

	valid_index (i: INTEGER_32): BOOLEAN
		deferred end

	index_set: INTEGER_INTERVAL
		do create Result.make (lower, upper) end

	new_cursor: INDEXABLE_ITERATION_CURSOR [G]
		do create Result.make (Current) end

end
