class LINKED_QUEUE [G]

inherit
	SEQUENCE_DISPENSER [G] redefine new_cursor end
	QUEUE [G] undefine is_empty, readable, writable, prune_all, is_equal end

create
	make, make_from_iterable

feature

	make
		do end

	full: BOOLEAN = False

	new_cursor: SEQUENCE_VALUE_CURSOR [G]
			-- From the newest item to the oldest, as in EiffelBase.
		do create Result.make (sequence_value.reversed) end

	extend, put, force (v: G)
		do sequence_value := sequence_value.inserted (sequence_value.count + 1, v) end

end
