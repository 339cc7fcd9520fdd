-- Walks the indexes that its target had when the walk began.
class INDEXABLE_ITERATION_CURSOR [G]

inherit
	ITERATION_CURSOR [G]
	ITERABLE [G]

create
	make

feature {NONE}

	make (t: READABLE_INDEXABLE [G])
		do
			target := t
			first_index := t.lower
			last_index := t.upper
			target_index := first_index
			step := 1
		end

	target: READABLE_INDEXABLE [G]

feature -- Access

	target_index, first_index, last_index, step: INTEGER_32

	is_reversed: BOOLEAN

	is_valid: BOOLEAN = True

	item: G
		do Result := target [target_index] end

	cursor_index: INTEGER_32
		do Result := (target_index - first_index).abs // step + 1 end

	after: BOOLEAN
		do Result := if is_reversed then target_index < last_index else target_index > last_index end end

	is_first: BOOLEAN
		do Result := target_index = first_index end

	is_last: BOOLEAN
		do Result := target_index = last_index end

feature -- Movement

	start
		do target_index := first_index end

	forth
		do target_index := if is_reversed then target_index - step else target_index + step end end

	reverse
		do
			is_reversed := not is_reversed
			target_index := last_index
			last_index := first_index
			first_index := target_index
		end

	set_step (v: INTEGER_32)
		require v_positive: v > 0
		do step := v end

feature -- Other cursors

	new_cursor: like Current
		do
			Result := standard_twin
			Result.start
		end

	reversed alias "-": like Current
		do
			Result := standard_twin
			Result.reverse
		end

	with_step (n: INTEGER_32): like Current
		require n_positive: n > 0
		do
			Result := standard_twin
			Result.set_step (n)
		end

	incremented alias "+" (n: INTEGER_32): like Current
		require n_valid: step + n > 0
		do Result := with_step (step + n) end

	decremented alias "-" (n: INTEGER_32): like Current
		require n_valid: step > n
		do Result := with_step (step - n) end

end
