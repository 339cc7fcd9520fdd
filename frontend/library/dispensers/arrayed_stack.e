class ARRAYED_STACK [G]

inherit
	SEQUENCE_DISPENSER [G] undefine fill redefine new_cursor end
	STACK [G] undefine is_empty, readable, writable, prune_all, is_equal end
	GROWING_CAPACITY [G] undefine is_empty, is_equal end

create
	make, make_from_iterable

feature

	make (n: INTEGER_32)
		require valid_number_of_items: n >= 0
		do
			sequence_value := sequence_value.emptied
			capacity := n
		end

	new_cursor: DISPENSER_CURSOR [G]
			-- From the bottom to the top, as in EiffelBase.
		do create Result.make (Current, True) end

	extend, put, force (v: G)
		do
			sequence_value := sequence_value.inserted (1, v)
			if sequence_value.count > capacity then capacity := sequence_value.count + additional_space end
		end

end
