class TWO_WAY_CIRCULAR [G]

inherit
	LINKED_CIRCULAR [G]

create
	make, make_from_iterable

end
