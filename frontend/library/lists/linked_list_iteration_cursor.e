-- Follows links, so it meets the items that are added during the walk, and ends with a list that shrinks.
class LINKED_LIST_ITERATION_CURSOR [G]

inherit
	INDEXABLE_ITERATION_CURSOR [G] redefine after end

create
	make

feature

	after: BOOLEAN
		do Result := not target.valid_index (target_index) end

end
