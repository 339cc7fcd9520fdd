class ARRAYED_QUEUE [G]

inherit
	SEQUENCE_DISPENSER [G] redefine prunable, remove, wipe_out end
	QUEUE [G] undefine is_empty, readable, writable, prune_all, is_equal end
	GROWING_CAPACITY [G] undefine is_empty, is_equal end

create
	make, make_from_iterable

feature

	make (n: INTEGER_32)
		require non_negative_argument: n >= 0
		do
			sequence_value := sequence_value.emptied
			capacity := n
		end

	prunable: BOOLEAN
		do Result := False end

	extend, put, force (v: G)
		do
			if sequence_value.count >= capacity then capacity := capacity + additional_space end
			sequence_value := sequence_value.inserted (sequence_value.count + 1, v)
		end

	remove
		require writable: writable
		do sequence_value := sequence_value.removed (1) end

	wipe_out
		require else prunable: True
		do sequence_value := sequence_value.emptied end

end
