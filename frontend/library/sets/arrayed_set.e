class ARRAYED_SET [G]

inherit
	ARRAYED_LIST [G] undefine changeable_comparison_criterion redefine extend, put, prune end
	LINEAR_SUBSET [G] undefine prune_all, is_equal end

create
	make, make_from_iterable

feature

	extend (v: G)
		do if not has (v) then Precursor {ARRAYED_LIST} (v) end end

	put (v: G)
		do extend (v) end

	prune (v: G)
		do
			start
			Precursor {ARRAYED_LIST} (v)
		end

end
