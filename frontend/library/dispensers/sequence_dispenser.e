-- What queues and stacks share: the items in the order in which they will leave.
deferred class SEQUENCE_DISPENSER [G]

inherit
	DISPENSER [G] undefine is_empty redefine readable, writable, prune_all, is_equal end
	SEQUENCE_HOLDER [G] redefine is_equal end

feature -- Access

	item: G
		do Result := sequence_value [1] end

	readable, writable: BOOLEAN
		do Result := sequence_value.count > 0 end

	off: BOOLEAN
		do Result := sequence_value.count = 0 end

	extendible, prunable: BOOLEAN
		do Result := True end

	new_cursor: DISPENSER_CURSOR [G]
		do create Result.make (Current, False) end

	linear_representation: ARRAYED_LIST [G]
		do create Result.make_from_sequence_value (sequence_value) end

	is_equal (other: like Current): BOOLEAN
		do Result := has_items_of (other) end

feature -- Change

	replace (v: G)
		do sequence_value := sequence_value.replaced (1, v) end

	remove
		do sequence_value := sequence_value.removed (1) end

	wipe_out
		do sequence_value := sequence_value.emptied end

	prune (v: G)
		local
			position: INTEGER_32
		do
			position := sequence_value.index_of (v, 1, object_comparison)
			if position > 0 then sequence_value := sequence_value.removed (position) end
		end

	prune_all (v: G)
		do sequence_value := sequence_value.without (v, object_comparison) end

feature {NONE}

	copy_item_by_item (other: like Current)
			-- What `copy` does in a linked dispenser of EiffelBase: each item is an argument, and so reserved.
		local
			i: INTEGER_32
		do
			if other /= Current then
				standard_copy (other)
				from i := 1 until i > sequence_value.count loop
					take_item_as_argument (sequence_value [i])
					i := i + 1
				end
			end
		end

	take_item_as_argument (v: G)
		do end

	make_from_iterable (other: ITERABLE [G])
		local
			c: ITERATION_CURSOR [G]
		do
			from c := other.new_cursor until c.after loop
				extend (c.item)
				c.forth
			end
		end

end
