class LINKED_QUEUE [G]

inherit
	SEQUENCE_DISPENSER [G]
	QUEUE [G] undefine is_empty, readable, writable, prune_all, is_equal end

create
	make, make_from_iterable

feature

	make
		do end

	full: BOOLEAN = False

	extend, put, force (v: G)
		do sequence_value := sequence_value.inserted (sequence_value.count + 1, v) end

end
