class LINKED_LIST [G]

inherit
	SEQUENCE_LIST [G]
		redefine new_cursor, search, copy, cursor, valid_cursor, go_to, merge_right, do_all, do_if, for_all, there_exists end

create
	make, make_from_iterable, make_in_any_state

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

	merge_right (other: like Current)
		do
			if before and not is_empty then assume_contract_is_kept end
			Precursor (other)
		end

feature -- Saved positions

	cursor: LINKED_LIST_CURSOR [G]
		do create Result.make (index, sequence_value) end

	valid_cursor (p: CURSOR): BOOLEAN
		do Result := attached {LINKED_LIST_CURSOR [G]} p end

	go_to (p: CURSOR)
		do
			if attached {LINKED_LIST_CURSOR [G]} p as saved then
				index := saved.index
				if index > saved.sequence_value.count then
					index := sequence_value.count + 1
				elseif index > 0 and then (off or else item /= saved.sequence_value [index]) then
					assume_cursor_by_index
					index := index.min (sequence_value.count + 1)
				end
			end
		end

feature -- Iteration

	do_all (action: PROCEDURE [TUPLE [G]])
			-- Moves the cursor, which `action` may read, and puts it back.
		local
			saved: like cursor
		do
			saved := cursor
			from start until after loop
				action.call ([item])
				forth
			end
			go_to (saved)
		end

	do_if (action: PROCEDURE [TUPLE [G]]; test: FUNCTION [TUPLE [G], BOOLEAN])
		local
			saved: like cursor
		do
			saved := cursor
			from start until after loop
				if test.item ([item]) then action.call ([item]) end
				forth
			end
			go_to (saved)
		end

	for_all (test: FUNCTION [TUPLE [G], BOOLEAN]): BOOLEAN
		do
			assume_resting_cursor
			Result := Precursor (test)
		end

	there_exists (test: FUNCTION [TUPLE [G], BOOLEAN]): BOOLEAN
		do
			assume_resting_cursor
			Result := Precursor (test)
		end

feature {NONE}

	assume_resting_cursor
		external "assume" alias "the agent of `for_all` or `there_exists` does not use the cursor of the linked list" end

end
