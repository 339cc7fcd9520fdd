class LINKED_PRIORITY_QUEUE [G -> COMPARABLE]

inherit
	SEQUENCE_PRIORITY_QUEUE [G]

create
	make, make_from_iterable

feature

	make
		do end

	full: BOOLEAN = False

end
