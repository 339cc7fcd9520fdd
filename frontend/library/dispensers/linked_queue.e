class LINKED_QUEUE [G]

inherit
	SEQUENCE_DISPENSER [G] redefine new_cursor, copy end
	QUEUE [G] undefine is_empty, readable, writable, prune_all, is_equal, copy end

create
	make, make_from_iterable

feature

	make
		do end

	full: BOOLEAN = False

	new_cursor: DISPENSER_CURSOR [G]
			-- From the newest item to the oldest, as in EiffelBase.
		do create Result.make (Current, True) end

	copy (other: like Current)
		do copy_item_by_item (other) end

	extend, put, force (v: G)
		do sequence_value := sequence_value.inserted (sequence_value.count + 1, v) end

end
