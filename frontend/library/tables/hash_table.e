-- Keys and items side by side, in the order of insertion. Keys are found by comparing them: in a
-- small table all of them, since the hash code of a key that is not known would cost precision.
class HASH_TABLE [G, K -> detachable HASHABLE]

inherit
	TABLE [G, K]
		rename item as definite_item, extend as collection_extend, has as has_item, valid_key as has
		redefine is_equal
		end
	SEQUENCE_HOLDER [G] rename has as has_item redefine is_equal end
	UNBOUNDED [G] rename has as has_item undefine is_empty redefine is_equal end
	TABLE_ITERABLE [G, K] redefine is_equal end
	READABLE_INDEXABLE [G]
		rename item as iteration_item, lower as iteration_lower, upper as iteration_upper, valid_index as valid_iteration_index
		redefine is_equal, new_cursor
		end

create
	make, make_equal, make_in_any_state

feature -- Creation

	make (n: INTEGER_32)
		require n_non_negative: n >= 0
		do
			wipe_out
			accommodate (n)
		end

	make_equal (n: INTEGER_32)
		do
			make (n)
			compare_objects
		end

	accommodate (n: INTEGER_32)
		require n_non_negative: n >= 0
		do requested_capacity := n end

feature -- Access

	key_sequence_value: SEQUENCE_VALUE [K]

	item alias "[]" (key: K): detachable G assign force
		local
			position: INTEGER_32
		do
			position := position_of_key (key)
			if position > 0 then Result := sequence_value [position] end
		end

	at alias "@" (key: K): detachable G assign force
		do Result := item (key) end

	definite_item (key: K): G
		do Result := sequence_value [position_of_key (key)] end

	has (key: K): BOOLEAN
		do Result := position_of_key (key) > 0 end

	same_keys (a_search_key, a_key: K): BOOLEAN
		do Result := a_search_key ~ a_key end

	hash_code_of (a_key: attached K): INTEGER_32
		do Result := a_key.hash_code end

	disjoint (other: HASH_TABLE [G, K]): BOOLEAN
		local
			c: like new_cursor
		do
			Result := True
			from c := new_cursor until c.after loop
				Result := Result and then not other.has (c.key)
				c.forth
			end
		end

	valid_key (k: K): BOOLEAN
		do Result := True end

	current_keys: ARRAY [K]
		do
			expect_order_of_insertion
			create Result.make_from_sequence_value (key_sequence_value)
		end

	linear_representation: ARRAYED_LIST [G]
		do
			expect_order_of_insertion
			create Result.make_from_sequence_value (sequence_value)
		end

	capacity: INTEGER_32
		do Result := requested_capacity.max (count + 1) end

	full: BOOLEAN = False
	extendible: BOOLEAN = False
	prunable: BOOLEAN = True

	is_equal (other: like Current): BOOLEAN
		local
			c: like new_cursor
		do
			Result := count = other.count and object_comparison = other.object_comparison
			from c := new_cursor until c.after loop
				Result := Result and then other.has (c.key)
					and then (if object_comparison then c.item ~ other [c.key] else c.item = other [c.key] end)
				c.forth
			end
		end

feature -- The outcome of the last search or change

	found_item: detachable G

	search_item: detachable G do Result := found_item end
	found: BOOLEAN do Result := outcome = outcome_found end
	not_found: BOOLEAN do Result := outcome = outcome_not_found end
	inserted: BOOLEAN do Result := outcome = outcome_inserted end
	conflict: BOOLEAN do Result := outcome = outcome_conflict end
	replaced: BOOLEAN do Result := outcome = outcome_replaced end
	removed: BOOLEAN do Result := outcome = outcome_removed end

	search (key: K)
		do record_search (position_of_key (key)) end

	has_key (key: K): BOOLEAN
			-- Unlike `has`, sets `found_item`.
		do
			search (key)
			Result := found
		end

feature -- Iteration

	new_cursor: HASH_TABLE_ITERATION_CURSOR [G, K]
		do create Result.make (Current) end

	iteration_item (i: INTEGER_32): G
		do Result := sequence_value [i + 1] end

	iteration_lower: INTEGER_32 = 0

	iteration_upper: INTEGER_32
		do Result := sequence_value.count - 1 end

	valid_iteration_index (i: INTEGER_32): BOOLEAN
		do Result := 0 <= i and i < sequence_value.count end

	after, off: BOOLEAN
		do Result := iteration_position >= sequence_value.count end

	item_for_iteration: G
		require not_off: not off
		do Result := sequence_value [iteration_position + 1] end

	key_for_iteration: K
		require not_off: not off
		do Result := key_sequence_value [iteration_position + 1] end

	start
		do
			expect_order_of_insertion
			iteration_position := 0
		end

	forth
		require not_off: not off
		do iteration_position := iteration_position + 1 end

	cursor: CURSOR
		do create {INDEX_CURSOR} Result.make (iteration_position) end

	valid_cursor (c: CURSOR): BOOLEAN
		do Result := attached {INDEX_CURSOR} c end

	go_to (c: CURSOR)
		require valid_cursor: valid_cursor (c)
		do
			if removal_tally > 0 then assume_cursor_by_index end
			if attached {INDEX_CURSOR} c as saved then iteration_position := saved.index end
		end

feature -- Change

	put (new: G; key: K)
			-- Leaves the item of a key that is present.
		require else always: True
		do
			search (key)
			if found then
				outcome := outcome_conflict
			else
				add_entry (new, key)
				found_item := new
				outcome := outcome_inserted
			end
		end

	force (new: G; key: K)
		require else always: True
		local
			position: INTEGER_32
		do
			position := position_of_key (key)
			record_search (position)
			if position > 0 then sequence_value := sequence_value.replaced (position, new) else add_entry (new, key) end
		end

	extend (new: G; key: K)
		require not_present: not has (key)
		do
			add_entry (new, key)
			outcome := outcome_inserted
		end

	replace (new: G; key: K)
		local
			position: INTEGER_32
		do
			position := position_of_key (key)
			record_search (position)
			if position > 0 then
				sequence_value := sequence_value.replaced (position, new)
				outcome := outcome_replaced
			end
		end

	replace_key (new_key, old_key: K)
		local
			position: INTEGER_32
			moved: G
		do
			position := position_of_key (old_key)
			if has (new_key) then
				search (new_key)
				outcome := outcome_conflict
			elseif position > 0 then
				moved := sequence_value [position]
				remove (old_key)
				put (moved, new_key)
				outcome := outcome_replaced
			else
				outcome := outcome_not_found
			end
		end

	merge (other: HASH_TABLE [G, K])
		local
			c: HASH_TABLE_ITERATION_CURSOR [G, K]
		do
			from c := other.new_cursor until c.after loop
				force (c.item, c.key)
				c.forth
			end
		end

feature -- Removal

	remove (key: K)
		do remove_entry (position_of_key (key)) end

	prune (v: G)
			-- Removes the first occurrence at or after the cursor.
		local
			position: INTEGER_32
		do
			position := sequence_value.index_of (v, iteration_position + 1, object_comparison)
			iteration_position := if position > 0 then position - 1 else count end
			if position > 0 then remove_entry (position) end
		end

	wipe_out, clear_all
		do
			sequence_value := sequence_value.emptied
			key_sequence_value := key_sequence_value.emptied
			key_code_sequence_value := key_code_sequence_value.emptied
			if removal_tally > 0 then
				has_vacant_slot := False
				has_refilled_slot := False
			end
			record_search (0)
			outcome := 0
		end

feature {HASH_TABLE_ITERATION_CURSOR}

	removal_tally, last_removal: INTEGER_32
			-- How many entries were removed one by one, and how many lay before the last of them.

	expect_order_of_insertion
		do if has_refilled_slot then assume_order_of_insertion end end

feature {NONE}

	has_vacant_slot, has_refilled_slot: BOOLEAN
			-- EiffelBase may put a new entry where a removed one was, depending on the hash codes.

	key_code_sequence_value: SEQUENCE_VALUE [INTEGER_32]
			-- The hash code of each key when it was added.

	requested_capacity, outcome: INTEGER_32

	iteration_position: INTEGER_32
			-- How many entries lie before the cursor.

	outcome_found: INTEGER_32 = 1
	outcome_not_found: INTEGER_32 = 2
	outcome_inserted: INTEGER_32 = 3
	outcome_conflict: INTEGER_32 = 4
	outcome_replaced: INTEGER_32 = 5
	outcome_removed: INTEGER_32 = 6

	position_of_key (key: K): INTEGER_32
			-- 0 if `key` is absent. As in SEQUENCE_VALUE, the loop does not leave early.
		local
			i, code: INTEGER_32
			blank: detachable K
				-- Only references, which a blank key tells by being Void, can change.
		do
			if key /= Void then code := hash_code_of (key) end
			from i := next_to_compare (1, code) until i > key_sequence_value.count loop
				if Result = 0 and then same_keys (key_sequence_value [i], key)
					and then (blank /= Void or else not is_sought_by_code or else has_code_of (i, key, code))
				then
					Result := i
				end
				i := next_to_compare (i + 1, code)
			end
			if blank = Void and then Result > 0 and then code /= key_code_sequence_value [Result] then
				assume_stable_keys
			end
		end

	is_sought_by_code: BOOLEAN
		do Result := key_sequence_value.count > 16 end

	next_to_compare (first, code: INTEGER_32): INTEGER_32
		do Result := if is_sought_by_code then key_code_sequence_value.sought (first, code) else first end end

	has_code_of (i: INTEGER_32; key: K; code: INTEGER_32): BOOLEAN
			-- Was the `i`-th key added with `code`, that of `key`? Where values are not known, `sought` stops at others too.
		do
			if attached {READABLE_STRING_GENERAL} key as given and then attached key_sequence_value [i] as held
				and then attached {READABLE_STRING_GENERAL} held as text and then text.text_value = given.text_value
			then
				-- Equal texts have one code, and that of the table's own is more often known.
				Result := key_code_sequence_value [i] = hash_code_of (held)
			else
				Result := key_code_sequence_value [i] = code
			end
		end

	record_search (position: INTEGER_32)
		local
			blank: detachable G
		do
			found_item := if position > 0 then sequence_value [position] else blank end
			outcome := if position > 0 then outcome_found else outcome_not_found end
		end

	add_entry (new: G; key: K)
		do
			sequence_value := sequence_value.inserted (sequence_value.count + 1, new)
			key_sequence_value := key_sequence_value.inserted (key_sequence_value.count + 1, key)
			if has_vacant_slot then has_refilled_slot := True end
			key_code_sequence_value := key_code_sequence_value.inserted (count, if key = Void then 0 else hash_code_of (key) end)
		end

	remove_entry (position: INTEGER_32)
		do
			outcome := outcome_not_found
			if position > 0 then
				record_search (0)
				sequence_value := sequence_value.removed (position)
				key_sequence_value := key_sequence_value.removed (position)
				key_code_sequence_value := key_code_sequence_value.removed (position)
				removal_tally := removal_tally + 1
				last_removal := position - 1
				has_vacant_slot := True
				if iteration_position > 0 and then position <= iteration_position then
					iteration_position := iteration_position - 1
				end
				outcome := outcome_removed
			end
		end

	assume_stable_keys
		external "assume" alias "a HASH_TABLE finds a key even if its hash code is not the one that it was added with" end

	assume_order_of_insertion
		external "assume" alias "a HASH_TABLE is walked in the order of insertion, also after a removal" end

	bag_put, collection_extend (v: G)
			-- Inapplicable: a table is not `extendible`.
		do end

	make_in_any_state
		do from until not has_any_more_items loop force (any_held_item, any_held_key) end end

	any_held_key: K external "input" alias "external" end

end
