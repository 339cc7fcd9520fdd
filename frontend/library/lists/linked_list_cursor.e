-- A saved position of a linked list, with what tells whether the index still means the same item.
class LINKED_LIST_CURSOR [G]

inherit
	INDEX_CURSOR rename make as make_with_index end

create
	make

feature

	sequence_value: SEQUENCE_VALUE [G]

feature {NONE}

	make (i: INTEGER_32; items: SEQUENCE_VALUE [G])
		do
			index := i
			sequence_value := items
		end

end
