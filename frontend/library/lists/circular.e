-- A ring. Its cursor is always on an item, if there is one, and `exhausted` once it has gone round.
deferred class CIRCULAR [G]

inherit
	SEQUENCE_LIST [G]
		redefine
			after, before, off, exhausted, start, forth, back, move, go_i_th, search, remove, remove_left,
			remove_right, prune, prune_all, wipe_out, put_left, insert_at_position, adjust_to_count
		end

feature -- Status

	after: BOOLEAN do Result := is_empty and index > 0 end
	before: BOOLEAN do Result := is_empty and index = 0 end
	off: BOOLEAN do Result := is_empty end
	exhausted: BOOLEAN do Result := is_empty or has_gone_round end

	full: BOOLEAN = False

feature -- Cursor movement

	start
		do
			index := 1
			has_gone_round := False
		end

	forth do move (1) end
	back do move (-1) end

	move (i: INTEGER_32)
		do
			if not is_empty then
				if not valid_index (index + i) then has_gone_round := True end
				index := (index - 1 + i \\ count + count) \\ count + 1
			end
		end

	go_i_th (i: INTEGER_32)
		require else index_big_enough: i >= 1; not_empty: not is_empty
		do
			start
			move (i - 1)
		end

	search (v: G)
		do
			if not exhausted then
				index := sequence_value.index_of (v, index, object_comparison)
				has_gone_round := index = 0
				adjust_to_count
			end
		end

feature -- Change

	extend (v: G)
		do insert_at_position (v, count + 1) end

	put_front (v: G)
		do
			if not is_empty then index := index + 1 end
			insert_at_position (v, 1)
		end

	put_left (v: G)
		do
			Precursor (v)
			adjust_to_count
		end

feature -- Removal

	remove
		do
			if index = 1 and count > 1 then assume_contract_is_kept end
			Precursor
			adjust_to_count
		end

	remove_left
		require else count > 1
		do
			if isfirst then sequence_value := sequence_value.removed (count) else Precursor end
		end

	remove_right
		require else count > 1
		do
			if islast then
				sequence_value := sequence_value.removed (1)
				finish
			else
				Precursor
			end
		end

	prune (v: G)
		do
			search (v)
			if not exhausted then remove end
		end

	prune_all (v: G)
		do
			sequence_value := sequence_value.without (v, object_comparison)
			index := 1
			has_gone_round := True
		end

	wipe_out
		do
			Precursor
			has_gone_round := False
		end

feature {NONE}

	has_gone_round: BOOLEAN

	insert_at_position (v: G; position: INTEGER_32)
		do
			Precursor (v, position)
			adjust_to_count
		end

	adjust_to_count
			-- Brings the cursor back on to an item.
		do index := index.max (1).min (count) end

	make_from_iterable (other: ITERABLE [G])
		do extend_from_iterable (other) end

end
