deferred class CHAIN [G]

inherit
	CURSOR_STRUCTURE [G] undefine prune_all end
	INDEXABLE [G, INTEGER_32]
		rename item as i_th alias "[]", put as put_i_th, bag_put as put, upper as count
		undefine prune_all
		end
	SEQUENCE [G] redefine put end

feature -- Access

	lower: INTEGER_32 = 1

	at alias "@" (i: INTEGER_32): G assign put_i_th
		do Result := i_th (i) end

	first: G
		require not_empty: not is_empty
		do Result := i_th (1) end

	last: G
		require not_empty: not is_empty
		do Result := i_th (count) end

	valid_index (i: INTEGER_32): BOOLEAN
		do Result := 1 <= i and i <= count end

	valid_cursor_index (i: INTEGER_32): BOOLEAN
		do Result := 0 <= i and i <= count + 1 end

	isfirst: BOOLEAN
		do Result := index = 1 and not is_empty end

	islast: BOOLEAN
		do Result := index = count and not is_empty end

feature -- Cursor movement

	go_i_th (i: INTEGER_32)
		require valid_cursor_index: valid_cursor_index (i)
		deferred end

	move (i: INTEGER_32)
		do go_i_th ((index + i).max (0).min (count + 1)) end

feature -- Change

	put (v: G)
			-- Replaces the current item.
		require else writable: writable
		do replace (v) end

	swap (i: INTEGER_32)
		require not_off: not off; valid_index: valid_index (i)
		local
			saved: G
		do
			saved := item
			replace (i_th (i))
			put_i_th (saved, i)
		end

end
