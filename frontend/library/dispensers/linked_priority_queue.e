class LINKED_PRIORITY_QUEUE [G -> COMPARABLE]

inherit
	SEQUENCE_PRIORITY_QUEUE [G] redefine new_cursor, linear_representation end

create
	make, make_from_iterable

feature

	make
		do end

	full: BOOLEAN = False

	new_cursor: SEQUENCE_VALUE_CURSOR [G]
			-- From the least item to the greatest, as in EiffelBase.
		do create Result.make (sequence_value.reversed) end

	linear_representation: ARRAYED_LIST [G]
		do create Result.make_from_iterable (Current) end

end
