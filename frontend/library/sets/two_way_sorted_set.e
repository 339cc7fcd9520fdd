class TWO_WAY_SORTED_SET [G -> COMPARABLE]

inherit
	SORTED_TWO_WAY_LIST [G] undefine changeable_comparison_criterion redefine extend, put, prune end
	LINEAR_SUBSET [G] rename merge as merge_subset undefine prune_all, is_equal, copy end

create
	make, make_from_iterable

feature

	extend (v: G)
			-- Inserts `v` in order, unless an item equals it.
		do
			search_after (v)
			if after or else item /~ v then sequence_value := sequence_value.inserted (index, v) end
		end

	put (v: G)
		do extend (v) end

	prune (v: G)
		do
			start
			Precursor {SORTED_TWO_WAY_LIST} (v)
		end

end
