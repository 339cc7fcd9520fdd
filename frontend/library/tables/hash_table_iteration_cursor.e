class HASH_TABLE_ITERATION_CURSOR [G, K]

inherit
	SEQUENCE_VALUE_CURSOR [G] rename make as make_with_items end
	TABLE_ITERATION_CURSOR [G, K]

create
	make

feature {NONE}

	make (items: SEQUENCE_VALUE [G]; keys: SEQUENCE_VALUE [K])
		do
			make_with_items (items)
			key_sequence_value := keys
		end

	key_sequence_value: SEQUENCE_VALUE [K]

feature

	key: K
		do Result := key_sequence_value [cursor_index] end

end
