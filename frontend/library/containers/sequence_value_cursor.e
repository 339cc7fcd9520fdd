-- Walks the items that a container had when the walk began.
class SEQUENCE_VALUE_CURSOR [G]

inherit
	ITERATION_CURSOR [G]

create
	make

feature {NONE}

	make (s: SEQUENCE_VALUE [G])
		do
			sequence_value := s
			cursor_index := 1
		end

	sequence_value: SEQUENCE_VALUE [G]

feature

	cursor_index: INTEGER_32

	item: G
		do Result := sequence_value [cursor_index] end

	after: BOOLEAN
		do Result := cursor_index > sequence_value.count end

	is_first: BOOLEAN
		do Result := cursor_index = 1 end

	is_last: BOOLEAN
		do Result := cursor_index = sequence_value.count end

	forth
		do cursor_index := cursor_index + 1 end

end
