class LINKED_PRIORITY_QUEUE [G -> COMPARABLE]

inherit
	SEQUENCE_PRIORITY_QUEUE [G] redefine new_cursor, copy, linear_representation end

create
	make, make_from_iterable

feature

	make
		do end

	full: BOOLEAN = False

	new_cursor: DISPENSER_CURSOR [G]
			-- From the least item to the greatest, as in EiffelBase.
		do create Result.make (Current, True) end

	copy (other: like Current)
		do copy_item_by_item (other) end

	linear_representation: ARRAYED_LIST [G]
		do create Result.make_from_iterable (Current) end

end
