class SORTED_TWO_WAY_LIST [G -> COMPARABLE]

inherit
	TWO_WAY_LIST [G] redefine extend end
	SORTED_LIST [G]
		undefine
			is_empty, has, occurrences, first, last, valid_index, after, off, readable, writable, search, prune,
			prune_all, swap, is_equal, new_cursor, copy
		end

create
	make, make_from_iterable

feature

	extend (v: G)
			-- Inserts `v` in order, and moves the cursor to it.
		do
			search_after (v)
			sequence_value := sequence_value.inserted (index, v)
		end

	merge (other: LINEAR [G])
		do extend_from_iterable (other) end

	sort
		local
			unsorted: SEQUENCE_VALUE_CURSOR [G]
		do
			create unsorted.make (sequence_value)
			from wipe_out until unsorted.after loop
				extend (unsorted.item)
				unsorted.forth
			end
		end

end
