class LINKED_LIST [G]

inherit
	SEQUENCE_LIST [G] redefine new_cursor, search, copy end

create
	make, make_from_iterable

feature {NONE}

	make
		do end

	make_from_iterable (other: ITERABLE [G])
		do extend_from_iterable (other) end

feature

	full: BOOLEAN = False

	new_cursor: LINKED_LIST_ITERATION_CURSOR [G]
		do create Result.make (Current) end

	search (v: G)
		do if not is_empty then Precursor (v) end end

	copy (other: like Current)
			-- Adds the items one by one, and leaves the cursor at the last, as EiffelBase does.
		do
			if other /= Current then
				standard_copy (other)
				if not is_empty then
					make_from_sequence_value (sequence_value.emptied)
					extend_from_iterable (other)
					finish
				end
			end
		end

	extend (v: G)
		do
				-- A cursor that is `after` stays so. The first test folds if the cursor has never moved.
			if index /= 0 and then index > sequence_value.count then index := index + 1 end
			sequence_value := sequence_value.inserted (sequence_value.count + 1, v)
		end

	put_front (v: G)
		do
			if index /= 0 then index := index + 1 end
			sequence_value := sequence_value.inserted (1, v)
		end

end
