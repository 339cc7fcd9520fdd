class ARRAY [G]

inherit
	INDEXABLE [G, INTEGER_32] redefine is_equal end
	SEQUENCE_HOLDER [G] redefine is_equal end
	RESIZABLE [G] undefine is_empty redefine is_equal end
	AGENT_ITERABLE [G] redefine is_equal end

create
	make_empty, make, make_filled, make_from_array, make_from_special, make_from_sequence_value, make_in_any_state

convert
	to_special: {SPECIAL [G]}

feature -- Creation

	make_empty
		do make_from_sequence_value (sequence_value.emptied) end

	make_filled (a_default_value: G; min_index, max_index: INTEGER_32)
		require valid_bounds: min_index <= max_index + 1
		do
			sequence_value := sequence_value.emptied.resized (max_index - min_index + 1, a_default_value)
			lower := min_index
		end

	make (min_index, max_index: INTEGER_32)
		require
			valid_bounds: min_index <= max_index + 1
			has_default: min_index <= max_index implies ({G}).has_default
		local
			blank: detachable G
		do make_filled (blank, min_index, max_index) end

	make_from_array (a: ARRAY [G])
		do
			assume_unshared_area
			sequence_value := a.sequence_value
			lower := a.lower
		end

	make_from_special (a: SPECIAL [G])
		do
			assume_unshared_area
			make_from_sequence_value (a.sequence_value)
		end

	make_from_sequence_value (items: SEQUENCE_VALUE [G])
		do
			sequence_value := items
			lower := 1
		end

feature -- Access

	lower: INTEGER_32

	upper: INTEGER_32
		do Result := lower + sequence_value.count - 1 end

	capacity: INTEGER_32
		do Result := sequence_value.count end

	item alias "[]" (i: INTEGER_32): G assign put
		do Result := sequence_value [i - lower + 1] end

	at alias "@", entry (i: INTEGER_32): G assign put
		do Result := item (i) end

	valid_index (i: INTEGER_32): BOOLEAN
		do Result := lower <= i and i - lower < sequence_value.count end

	extendible, prunable: BOOLEAN
		do Result := False end

	filled_with (v: G): BOOLEAN
		do Result := sequence_value.occurrences (v, False) = count end

	all_default: BOOLEAN
		do Result := is_empty or else ({G}).has_default and then filled_with (({G}).default) end

	same_items (other: like Current): BOOLEAN
		do Result := sequence_value.same_items (other.sequence_value, False) end

	is_equal (other: like Current): BOOLEAN
		do Result := lower = other.lower and then has_items_of (other) end

feature -- Change

	put (v: G; i: INTEGER_32)
		do sequence_value := sequence_value.replaced (i - lower + 1, v) end

	enter (v: G; i: INTEGER_32)
		do put (v, i) end

	force (v: G; i: INTEGER_32)
		require
			has_default_if_too_low: i < lower and then i + 1 < lower implies ({G}).has_default
			has_default_if_too_high: i > upper and then i - 1 > upper implies ({G}).has_default
		local
			blank: detachable G
		do
			if i = upper + 1 then
				sequence_value := sequence_value.inserted (sequence_value.count + 1, v)
			else
				if not valid_index (i) then
					sequence_value := sequence_value.padded ((lower - i).max (0), (i - upper).max (0), blank)
					lower := lower.min (i)
				end
				put (v, i)
			end
		end

	force_and_fill (v: G; i: INTEGER_32)
		do
			if i < lower and not is_empty then assume_contract_is_kept end
			sequence_value := sequence_value.padded ((lower - i).max (0), (i - upper).max (0), v)
			lower := lower.min (i)
			put (v, i)
		end

	fill_with (v: G)
		do sequence_value := sequence_value.emptied.resized (sequence_value.count, v) end

	clear_all, discard_items
		require has_default: ({G}).has_default
		do fill_with (({G}).default) end

	subcopy (other: ARRAY [G]; start_pos, end_pos, index_pos: INTEGER_32)
		require
			valid_start_pos: start_pos >= other.lower; valid_end_pos: end_pos <= other.upper
			valid_bounds: start_pos <= end_pos + 1; valid_index_pos: index_pos >= lower
			enough_space: upper - index_pos >= end_pos - start_pos
		do
			sequence_value := sequence_value.overwritten (index_pos - lower + 1,
				other.sequence_value.slice (start_pos - other.lower + 1, end_pos - other.lower + 1))
		end

feature -- Resizing

	rebase (a_lower: INTEGER_32)
		do lower := a_lower end

	conservative_resize_with_default (a_default_value: G; min_index, max_index: INTEGER_32)
		require good_indices: min_index <= max_index
		do
			if is_empty then lower := min_index end
			sequence_value := sequence_value.padded ((lower - min_index).max (0), (max_index - upper).max (0),
				a_default_value)
			lower := lower.min (min_index)
		end

	conservative_resize, resize (min_index, max_index: INTEGER_32)
		require good_indices: min_index <= max_index; has_default: ({G}).has_default
		do conservative_resize_with_default (({G}).default, min_index, max_index) end

	grow (i: INTEGER_32)
		do if i > count then conservative_resize (lower, lower + i - 1) end end

	trim
		do end

	keep_head (n: INTEGER_32)
		require non_negative_argument: n >= 0
		do sequence_value := sequence_value.head (n.min (count)) end

	keep_tail (n: INTEGER_32)
		require non_negative_argument: n >= 0
		do remove_head ((count - n).max (0)) end

	remove_head (n: INTEGER_32)
		require n_non_negative: n >= 0
		do
			lower := lower + n.min (count)
			sequence_value := sequence_value.slice (n.min (count) + 1, count)
		end

	remove_tail (n: INTEGER_32)
		require n_non_negative: n >= 0
		do keep_head ((count - n).max (0)) end

feature -- Iteration

	do_all_with_index (action: PROCEDURE [TUPLE [G, INTEGER_32]])
		local
			c: like new_cursor
		do
			from c := new_cursor until c.after loop
				action.call ([c.item, c.target_index])
				c.forth
			end
		end

	do_if_with_index (action: PROCEDURE [TUPLE [G, INTEGER_32]]; test: FUNCTION [TUPLE [G, INTEGER_32], BOOLEAN])
		local
			c: like new_cursor
		do
			from c := new_cursor until c.after loop
				if test.item ([c.item, c.target_index]) then action.call ([c.item, c.target_index]) end
				c.forth
			end
		end

feature -- Conversion

	subarray (start_pos, end_pos: INTEGER_32): ARRAY [G]
		require
			valid_start_pos: lower <= start_pos; valid_end_pos: end_pos <= upper
			valid_bounds: start_pos <= end_pos + 1
		do
			create Result.make_from_sequence_value (sequence_value.slice (start_pos - lower + 1, end_pos - lower + 1))
			Result.rebase (start_pos)
		end

	area, to_special: SPECIAL [G]
		do
			assume_unshared_area
			create Result.make_from_sequence_value (sequence_value)
		end

	linear_representation: LINEAR [G]
		do create {ARRAYED_LIST [G]} Result.make_from_sequence_value (sequence_value) end

feature {NONE} -- Inapplicable: their preconditions never hold

	bag_put, extend, prune (v: G)
		do end

	wipe_out
		do end

	make_in_any_state do make_from_sequence_value (any_sequence_value) end

end
