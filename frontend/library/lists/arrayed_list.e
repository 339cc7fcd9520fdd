class ARRAYED_LIST [G]

inherit
	SEQUENCE_LIST [G] redefine append, insert_at_position, adjust_to_count, make_from_sequence_value end
	GROWING_CAPACITY [G] undefine is_empty, is_equal end

create
	make, make_filled, make_from_array, make_from_iterable, make_from_sequence_value, make_in_any_state

feature -- Creation

	make (n: INTEGER_32)
		require valid_number_of_items: n >= 0
		do
			sequence_value := sequence_value.emptied
			capacity := n
			index := 0
		end

	make_filled (n: INTEGER_32)
		require valid_number_of_items: n >= 0; has_default: ({G}).has_default
		do make_from_sequence_value (sequence_value.emptied.resized (n, ({G}).default)) end

	make_from_array (a: ARRAY [G])
		do
			assume_unshared_area
			make_from_sequence_value (a.sequence_value)
		end

	make_from_iterable (other: ITERABLE [G])
		do
			extend_from_iterable (other)
			trim
		end

	make_from_sequence_value (s: SEQUENCE_VALUE [G])
		do
			sequence_value := s
			capacity := s.count
			index := 0
		end

feature -- Access

	upper: INTEGER_32
		do Result := sequence_value.count end

	all_default: BOOLEAN
		require has_default: ({G}).has_default
		do Result := sequence_value.occurrences (({G}).default, False) = count end

	to_array: ARRAY [G]
		do
			assume_unshared_area
			create Result.make_from_sequence_value (sequence_value)
		end

	area: SPECIAL [G]
		do
			assume_unshared_area
			create Result.make_from_sequence_value (sequence_value)
		end

	do_all_with_index (action: PROCEDURE [TUPLE [G, INTEGER_32]])
		do (create {ARRAY [G]}.make_from_sequence_value (sequence_value)).do_all_with_index (action) end

	do_if_with_index (action: PROCEDURE [TUPLE [G, INTEGER_32]]; test: FUNCTION [TUPLE [G, INTEGER_32], BOOLEAN])
		do (create {ARRAY [G]}.make_from_sequence_value (sequence_value)).do_if_with_index (action, test) end

feature -- Change

	extend (v: G)
		do
			sequence_value := sequence_value.inserted (sequence_value.count + 1, v)
			if sequence_value.count > capacity then capacity := sequence_value.count + additional_space end
		end

	put_front (v: G)
		do
			insert_at_position (v, 1)
			index := index + 1
		end

	append (s: SEQUENCE [G])
		do
				-- EiffelBase copies the area of another arrayed list, and so reserves none of its items.
			if attached {ARRAYED_LIST [G]} s as other then
				sequence_value := sequence_value.spliced (sequence_value.count + 1, other.sequence_value)
				adjust_to_count
			else
				Precursor (s)
			end
		end

	resize (new_capacity: INTEGER_32)
		require resizable: resizable; new_capacity_large_enough: new_capacity >= capacity
		do capacity := new_capacity end

feature {NONE}

	insert_at_position (v: G; position: INTEGER_32)
		do
			if position > count then
				extend (v)
			else
				if full then automatic_grow end
				Precursor (v, position)
			end
		end

	adjust_to_count
		do grow (count) end

end
