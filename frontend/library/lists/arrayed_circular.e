class ARRAYED_CIRCULAR [G]

inherit
	CIRCULAR [G]

create
	make, make_from_iterable

feature {NONE}

	make (n: INTEGER_32)
		require at_least_one: n >= 1
		do end

end
