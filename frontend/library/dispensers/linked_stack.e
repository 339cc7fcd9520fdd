class LINKED_STACK [G]

inherit
	SEQUENCE_DISPENSER [G] undefine fill redefine copy, replace end
	STACK [G] undefine is_empty, readable, writable, prune_all, is_equal, copy end

create
	make, make_from_iterable

feature

	make
		do end

	full: BOOLEAN = False

	copy (other: like Current)
		do
			if other.count > 1 then assume_contract_is_kept end
			copy_item_by_item (other)
		end

	replace (v: G)
		do
			assume_contract_is_kept
			Precursor (v)
		end

	extend, put, force (v: G)
		do sequence_value := sequence_value.inserted (1, v) end

end
