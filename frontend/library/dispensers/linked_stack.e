class LINKED_STACK [G]

inherit
	SEQUENCE_DISPENSER [G] undefine fill end
	STACK [G] undefine is_empty, readable, writable, prune_all, is_equal end

create
	make, make_from_iterable

feature

	make
		do end

	full: BOOLEAN = False

	extend, put, force (v: G)
		do sequence_value := sequence_value.inserted (1, v) end

end
