-- A binary heap, so that equal items leave, and `across` meets them, in the order of EiffelBase.
-- The loops run once for each level, so that their exits depend on the count alone.
class HEAP_PRIORITY_QUEUE [G -> COMPARABLE]

inherit
	SEQUENCE_PRIORITY_QUEUE [G]
		redefine extendible, force, remove, prune, prune_all, linear_representation, is_equal end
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

	linear_representation: ARRAYED_LIST [G]
		local
			rest: like Current
			items: SEQUENCE_VALUE [G]
		do
			from rest := standard_twin until rest.is_empty loop
				items := items.inserted (items.count + 1, rest.item)
				rest.remove
			end
			create Result.make_from_sequence_value (items)
		end

	is_equal (other: like Current): BOOLEAN
		do
			Result := object_comparison = other.object_comparison and then
				linear_representation.sequence_value.same_items (other.linear_representation.sequence_value, object_comparison)
		end

	force (v: G)
		local
			i: INTEGER_32
			settled: BOOLEAN
		do
			if full then automatic_grow end
			sequence_value := sequence_value.inserted (count + 1, v)
			from i := count until i <= 1 loop
				settled := settled or else not (sequence_value [i // 2] < v)
				if not settled then swap_heap_items (i, i // 2) end
				i := i // 2
			end
		end

	remove
		local
			i, child, level: INTEGER_32
			settled: BOOLEAN
		do
			swap_heap_items (1, count)
			sequence_value := sequence_value.removed (count)
			from i := 1; level := count until level <= 1 loop
				child := 2 * i
				if not settled and child <= count then
					if child < count and then sequence_value [child] < sequence_value [child + 1] then child := child + 1 end
					settled := not (sequence_value [i] < sequence_value [child])
					if not settled then swap_heap_items (i, child) end
					i := child
				end
				level := level // 2
			end
		end

	prune (v: G)
		local
			position: INTEGER_32
		do
			position := sequence_value.index_of (v, 1, object_comparison)
			if position > 0 then rebuild_heap (sequence_value.removed (position)) end
		end

	prune_all (v: G)
		do if has (v) then rebuild_heap (sequence_value.without (v, object_comparison)) end end

feature {NONE}

	swap_heap_items (i, j: INTEGER_32)
		do sequence_value := sequence_value.replaced (i, sequence_value [j]).replaced (j, sequence_value [i]) end

	rebuild_heap (items: SEQUENCE_VALUE [G])
		local
			i: INTEGER_32
		do
			wipe_out
			from i := 1 until i > items.count loop
				force (items [i])
				i := i + 1
			end
		end

end
