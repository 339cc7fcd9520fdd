class LINKED_CIRCULAR [G]

inherit
	CIRCULAR [G]

create
	make, make_from_iterable

feature {NONE}

	make
		do end

end
