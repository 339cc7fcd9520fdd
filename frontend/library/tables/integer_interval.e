class INTEGER_INTERVAL

inherit
	READABLE_INDEXABLE [INTEGER_32] redefine new_cursor end
	AGENT_ITERABLE [INTEGER_32]
	FINITE [INTEGER_32]

create
	make

feature -- Change

	make, resize_exactly (min_index, max_index: INTEGER_32)
		do
			lower := if min_index <= max_index then min_index else 1 end
			upper := if min_index <= max_index then max_index else 0 end
		end

	resize (min_index, max_index: INTEGER_32)
		do
			lower := lower.min (min_index)
			upper := upper.max (max_index)
		end

	extend, put (v: INTEGER_32)
		do resize (v, v) end

	wipe_out
		do make (1, 0) end

feature -- Access

	lower, upper: INTEGER_32

	full: BOOLEAN = True
	lower_defined: BOOLEAN = True
	upper_defined: BOOLEAN = True

	count, capacity: INTEGER_32
		do Result := upper - lower + 1 end

	item alias "[]" (i: INTEGER_32): INTEGER_32
		do Result := i end

	at alias "@" (i: INTEGER_32): INTEGER_32
		do Result := item (i) end

	has, valid_index (v: INTEGER_32): BOOLEAN
		do Result := lower <= v and v <= upper end

	occurrences (v: INTEGER_32): INTEGER_32
		do Result := has (v).to_integer end

	subinterval (start_pos, end_pos: INTEGER_32): like Current
		do create Result.make (start_pos, end_pos) end

	new_cursor: INTEGER_INTERVAL_CURSOR
		do create Result.make (Current) end

	as_array: ARRAY [INTEGER_32]
		local
			i: INTEGER_32
		do
			create Result.make_filled (0, lower, upper)
			from i := lower until i > upper loop
				Result [i] := i
				i := i + 1
			end
		end

	linear_representation: LINEAR [INTEGER_32]
		do Result := as_array.linear_representation end

feature -- Quantifiers

	exists (condition: FUNCTION [TUPLE [INTEGER_32], BOOLEAN]): BOOLEAN
		do Result := there_exists (condition) end

	exists1 (condition: FUNCTION [TUPLE [INTEGER_32], BOOLEAN]): BOOLEAN
		do Result := hold_count (condition) = 1 end

	hold_count (condition: FUNCTION [TUPLE [INTEGER_32], BOOLEAN]): INTEGER_32
		local
			i: INTEGER_32
		do
			from i := lower until i > upper loop
				if condition.item ([i]) then Result := Result + 1 end
				i := i + 1
			end
		end

end
