-- The items of an interval are its indexes, so a counting loop need not ask the interval.
class INTEGER_INTERVAL_CURSOR

inherit
	INDEXABLE_ITERATION_CURSOR [INTEGER_32] redefine item end

create
	make

feature

	item: INTEGER_32
		do Result := target_index end

end
