-- What linked and arrayed lists share: a sequence, and the index of the cursor.
deferred class SEQUENCE_LIST [G]

inherit
	DYNAMIC_LIST [G]
		undefine is_empty, has, occurrences
		redefine first, last, valid_index, after, off, readable, writable, search, prune, prune_all, swap, is_equal
		end
	SEQUENCE_HOLDER [G] redefine is_equal end

feature -- Access

	index: INTEGER_32

	item: G do Result := sequence_value [index] end
	first: G do Result := sequence_value [1] end
	last: G do Result := sequence_value [sequence_value.count] end

	i_th alias "[]" (i: INTEGER_32): G assign put_i_th
		do Result := sequence_value [i] end

	valid_index (i: INTEGER_32): BOOLEAN
		do Result := 1 <= i and i <= sequence_value.count end

	after: BOOLEAN
		do Result := index > sequence_value.count end

	off: BOOLEAN
		do Result := index = 0 or index > sequence_value.count end

	readable, writable: BOOLEAN
		do Result := 1 <= index and index <= sequence_value.count end

	is_equal (other: like Current): BOOLEAN
		do Result := has_items_of (other) end

	duplicate (n: INTEGER_32): like Current
		require not_off_unless_after: off implies after; valid_subchain: n >= 0
		do
			Result := standard_twin
			Result.make_from_sequence_value (sequence_value.slice (index, index + n.min (count - index + 1) - 1))
		end

feature -- Cursor movement

	start do index := 1 end
	finish do index := sequence_value.count end
	forth do index := index + 1 end
	back do index := index - 1 end
	go_i_th (i: INTEGER_32) do index := i end

	search (v: G)
		do
			index := sequence_value.index_of (v, index, object_comparison)
			if index = 0 then index := sequence_value.count + 1 end
		end

	cursor: INDEX_CURSOR
		do create Result.make (index) end

	valid_cursor (p: CURSOR): BOOLEAN
		do Result := attached {INDEX_CURSOR} p as saved and then valid_cursor_index (saved.index) end

	go_to (p: CURSOR)
		do if attached {INDEX_CURSOR} p as saved then index := saved.index end end

feature -- Change

	make_from_sequence_value (s: SEQUENCE_VALUE [G])
		do
			sequence_value := s
			index := 0
		end

	replace (v: G)
		do sequence_value := sequence_value.replaced (index, v) end

	put_i_th (v: G; i: INTEGER_32)
		do sequence_value := sequence_value.replaced (i, v) end

	swap (i: INTEGER_32)
		do sequence_value := sequence_value.replaced (index, i_th (i)).replaced (i, item) end

	put_left (v: G)
		do
			insert_at_position (v, index)
			index := index + 1
		end

	put_right (v: G)
		do insert_at_position (v, index + 1) end

	merge_left (other: like Current)
		do
			sequence_value := sequence_value.spliced (index, other.sequence_value)
			index := index + other.count
			other.wipe_out
			adjust_to_count
		end

	merge_right (other: like Current)
		do
			sequence_value := sequence_value.spliced (index + 1, other.sequence_value)
			other.wipe_out
			adjust_to_count
		end

feature -- Removal

	remove
		do sequence_value := sequence_value.removed (index) end

	remove_left
		do
			index := index - 1
			sequence_value := sequence_value.removed (index)
		end

	remove_right
		do sequence_value := sequence_value.removed (index + 1) end

	prune (v: G)
			-- Removes the first occurrence at or after the cursor.
		do
			search (v)
			if not off then remove end
		end

	prune_all (v: G)
		do
			sequence_value := sequence_value.without (v, object_comparison)
			index := sequence_value.count + 1
		end

	wipe_out
		do
			sequence_value := sequence_value.emptied
			index := 0
		end

feature {NONE}

	extend_from_iterable (other: ITERABLE [G])
		local
			c: ITERATION_CURSOR [G]
		do
			from c := other.new_cursor until c.after loop
				extend (c.item)
				c.forth
			end
		end

	insert_at_position (v: G; position: INTEGER_32)
		do sequence_value := sequence_value.inserted (position, v) end

	adjust_to_count
			-- Called after another list was merged in.
		do end

	make_in_any_state do make_from_sequence_value (any_sequence_value) end

end
