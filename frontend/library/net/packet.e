class PACKET

create
	make, make_from_managed_pointer

feature

	make (size: INTEGER_32) do create data.make (size) end
	make_from_managed_pointer (a_data: MANAGED_POINTER) do data := a_data end

	data: MANAGED_POINTER

	count: INTEGER_32 do Result := data.count end
	valid_position (pos: INTEGER_32): BOOLEAN do Result := 0 <= pos and pos < count end
	put_element (an_item: CHARACTER_8; pos: INTEGER_32) do data.put_character (an_item, pos) end

	element alias "[]", at alias "@" (pos: INTEGER_32): CHARACTER_8 assign put_element
		do Result := data.read_character (pos) end

end
