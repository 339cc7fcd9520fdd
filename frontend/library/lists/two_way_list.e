class TWO_WAY_LIST [G]

inherit
	LINKED_LIST [G]

create
	make, make_from_iterable, make_in_any_state

end
