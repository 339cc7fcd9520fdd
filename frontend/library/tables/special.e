class SPECIAL [T]

inherit
	ADDRESSED_AREA
	READABLE_INDEXABLE [T]

create
	make_empty, make_filled, make_from_sequence_value

feature -- Creation

	make_empty (n: INTEGER_32)
		require non_negative_argument: n >= 0
		do capacity := n end

	make_filled (v: T; n: INTEGER_32)
		require non_negative_argument: n >= 0
		do
			if holds_expanded_objects then
				capacity := n
				fill_with (v, 0, n - 1)
			else
				make_from_sequence_value (sequence_value.emptied.resized (n, v))
			end
		end

	make_from_sequence_value (items: SEQUENCE_VALUE [T])
		do
			sequence_value := items
			capacity := items.count
		end

feature -- Access

	sequence_value: SEQUENCE_VALUE [T]

	capacity: INTEGER_32

	lower: INTEGER_32 = 0

	count: INTEGER_32 do Result := sequence_value.count end
	upper: INTEGER_32 do Result := sequence_value.count - 1 end

	item alias "[]" (i: INTEGER_32): T assign put
		do
			if holds_expanded_objects then assume_item_is_copied end
			Result := sequence_value [i + 1]
		end

	at alias "@" (i: INTEGER_32): T
		do Result := item (i) end

	valid_index (i: INTEGER_32): BOOLEAN
		do Result := 0 <= i and i < sequence_value.count end

	index_of (v: T; start_position: INTEGER_32): INTEGER_32
		require valid_start_position: start_position >= 0
		do Result := sequence_value.index_of (v, start_position + 1, True) - 1 end

	filled_with (v: T; start_index, end_index: INTEGER_32): BOOLEAN
		require
			start_index_non_negative: start_index >= 0; start_index_not_too_big: start_index <= end_index + 1
			end_index_valid: end_index < count
		do Result := sequence_value.slice (start_index + 1, end_index + 1).without (v, False).count = 0 end

	same_items (other: like Current; source_index, destination_index, n: INTEGER_32): BOOLEAN
		require
			source_index_non_negative: source_index >= 0; destination_index_non_negative: destination_index >= 0
			n_non_negative: n >= 0; n_is_small_enough_for_source: source_index + n <= other.count
			n_is_small_enough_for_destination: destination_index + n <= count
		do
			Result := sequence_value.slice (destination_index + 1, destination_index + n).same_items (
				other.sequence_value.slice (source_index + 1, source_index + n), False)
		end

	to_array: ARRAY [T]
		do create Result.make_from_special (Current) end

feature -- Change

	put (v: T; i: INTEGER_32)
		require index_large_enough: i >= 0; index_small_enough: i < count
		do sequence_value := sequence_value.replaced (i + 1, v) end

	extend (v: T)
		require count_small_enough: count < capacity
		do sequence_value := sequence_value.inserted (sequence_value.count + 1, v) end

	force (v: T; i: INTEGER_32)
		do if i = count then extend (v) else put (v, i) end end

	extend_filled (v: T)
		do sequence_value := sequence_value.resized (capacity, v) end

	replace_all (v: T)
		do sequence_value := sequence_value.emptied.resized (count, v) end

	fill_with (v: T; start_index, end_index: INTEGER_32)
		require
			start_index_non_negative: start_index >= 0; start_index_in_bound: start_index <= count
			start_index_not_too_big: start_index <= end_index + 1; end_index_valid: end_index < capacity
		local
			i: INTEGER_32
		do
			from i := start_index until i > end_index loop
				if i = count then extend (v) else put (v, i) end
				i := i + 1
			end
		end

	fill_with_default (start_index, end_index: INTEGER_32)
		require is_self_initializing: ({T}).has_default; end_index_valid: end_index < count
		do fill_with (({T}).default, start_index, end_index) end

	copy_data (other: SPECIAL [T]; source_index, destination_index, n: INTEGER_32)
		require
			source_index_non_negative: source_index >= 0; destination_index_non_negative: destination_index >= 0
			destination_index_in_bound: destination_index <= count; n_non_negative: n >= 0
			n_is_small_enough_for_source: source_index + n <= other.count
			n_is_small_enough_for_destination: destination_index + n <= capacity
		do
			sequence_value := sequence_value.overwritten (destination_index + 1,
				other.sequence_value.slice (source_index + 1, source_index + n))
		end

	insert_data (other: SPECIAL [T]; source_index, destination_index, n: INTEGER_32)
		require
			source_index_non_negative: source_index >= 0; destination_index_non_negative: destination_index >= 0
			destination_index_in_bound: destination_index <= count; n_non_negative: n >= 0
			n_is_small_enough_for_source: source_index + n <= other.count
			n_is_small_enough_for_destination: count + n <= capacity
		do
			sequence_value := sequence_value.spliced (destination_index + 1,
				other.sequence_value.slice (source_index + 1, source_index + n))
		end

	move_data, overlapping_move, non_overlapping_move (source_index, destination_index, n: INTEGER_32)
		do copy_data (Current, source_index, destination_index, n) end

feature -- Resizing

	wipe_out
		do sequence_value := sequence_value.emptied end

	keep_head (n: INTEGER_32)
		require non_negative_argument: n >= 0; less_than_count: n <= count
		do sequence_value := sequence_value.head (n) end

	keep_tail (n: INTEGER_32)
		require non_negative_argument: n >= 0; less_than_count: n <= count
		do sequence_value := sequence_value.slice (count - n + 1, count) end

	remove_head (n: INTEGER_32) do keep_tail (count - n) end
	remove_tail (n: INTEGER_32) do keep_head (count - n) end

	resized_area, aliased_resized_area (n: INTEGER_32): like Current
		require n_non_negative: n >= 0
		do
			create Result.make_empty (n)
			Result.copy_data (Current, 0, 0, n.min (count))
		end

	resized_area_with_default, aliased_resized_area_with_default (a_default_value: T; n: INTEGER_32): like Current
		require n_non_negative: n >= 0
		do create Result.make_from_sequence_value (sequence_value.resized (n, a_default_value)) end

feature -- Addresses

	base_address: POINTER
		do overwrite_area; Result := {RAW_MEMORY}.any_address end

	item_address (i: INTEGER_32): POINTER
		do Result := base_address end

	overwrite_area
		local
			i: INTEGER_32
		do
			{RAW_MEMORY}.assume_no_later_writes
			if {RAW_MEMORY}.is_written then
				from until i = count loop
					put (any_area_item, i)
					i := i + 1
				end
			end
		end

	any_area_item: T external "input" alias "external" end

feature -- Iteration

	do_all_in_bounds (action: PROCEDURE [T]; start_index, end_index: INTEGER_32)
		do across start_index |..| end_index is i loop action.call ([item (i)]) end end

	there_exists_in_bounds (test: FUNCTION [T, BOOLEAN]; start_index, end_index: INTEGER_32): BOOLEAN
		do Result := across start_index |..| end_index is i some test.item ([item (i)]) end end

	for_all_in_bounds (test: FUNCTION [T, BOOLEAN]; start_index, end_index: INTEGER_32): BOOLEAN
		do Result := across start_index |..| end_index is i all test.item ([item (i)]) end end

	clear_all
		do fill_with_default (0, upper) end

	do_if_in_bounds (action: PROCEDURE [T]; test: FUNCTION [T, BOOLEAN]; start_index, end_index: INTEGER_32)
		do across start_index |..| end_index is i loop if test.item ([item (i)]) then action.call ([item (i)]) end end end

	do_all_with_index_in_bounds (action: PROCEDURE [T, INTEGER_32]; start_index, end_index: INTEGER_32)
		do across start_index |..| end_index is i loop action.call ([item (i), i]) end end

feature {NONE}

	holds_expanded_objects: BOOLEAN
		local
			blank: detachable T
		do
			Result := blank /= Void and then not (attached {ORDERED_VALUE} blank or attached {BOOLEAN} blank or attached {POINTER} blank)
		end

	assume_item_is_copied
		external "assume" alias "`item` of a SPECIAL gives a copy of an expanded object, so a command on it does not change the item" end

end
