class LINKED_SET [G]

inherit
	LINKED_LIST [G] undefine changeable_comparison_criterion redefine extend, put, prune end
	LINEAR_SUBSET [G] undefine prune_all, is_equal, copy end

create
	make, make_from_iterable

feature

	extend (v: G)
		do if not has (v) then Precursor {LINKED_LIST} (v) end end

	put (v: G)
		do extend (v) end

	prune (v: G)
		do
			start
			Precursor {LINKED_LIST} (v)
		end

end
