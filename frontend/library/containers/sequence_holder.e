-- The one attribute in which a container keeps its items, and the queries that need nothing else.
deferred class SEQUENCE_HOLDER [G]

inherit
	FINITE [G] redefine is_empty end

feature

	sequence_value: SEQUENCE_VALUE [G]

	count: INTEGER_32
		do Result := sequence_value.count end

	is_empty: BOOLEAN
		do Result := sequence_value.count = 0 end

	has (v: G): BOOLEAN
		do Result := sequence_value.index_of (v, 1, object_comparison) > 0 end

	occurrences (v: G): INTEGER_32
		do Result := sequence_value.occurrences (v, object_comparison) end

feature {NONE}

	has_items_of (other: SEQUENCE_HOLDER [G]): BOOLEAN
			-- What `is_equal` means for a container.
		do
			Result := other = Current or else (object_comparison = other.object_comparison
				and then sequence_value.same_items (other.sequence_value, object_comparison))
		end

	any_sequence_value: SEQUENCE_VALUE [G]
			-- For a container that code with no source gives.
		do from until not has_any_more_items loop Result := Result.inserted (Result.count + 1, any_held_item) end end

	any_held_item: G external "input" alias "external" end
	has_any_more_items: BOOLEAN external "input" alias "external" end

	assume_unshared_area
		external "assume" alias "an array or list made from the storage of another does not see its later changes" end

	assume_cursor_by_index
		external "assume" alias "`go_to` goes back to an index, which may be that of another item by now" end

	assume_contract_is_kept
		external "assume" alias "a routine of a container keeps its contract, where that of EiffelBase 19.05 does not" end

end
