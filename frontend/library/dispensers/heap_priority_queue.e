class HEAP_PRIORITY_QUEUE [G -> COMPARABLE]

inherit
	SEQUENCE_PRIORITY_QUEUE [G] redefine extendible, force end
	GROWING_CAPACITY [G] undefine is_empty, is_equal end

create
	make

feature

	make (n: INTEGER_32)
		require n_non_negative: n >= 0
		do
			sequence_value := sequence_value.emptied
			capacity := n
		end

	extendible: BOOLEAN
		do Result := not full end

	force (v: G)
		do
			if full then automatic_grow end
			Precursor (v)
		end

end
