class INTEGER_32_REF

inherit
	COMPARABLE redefine out end
	HASHABLE undefine is_equal, out end

create
	default_create, set_item

convert
	set_item ({INTEGER_32})

feature

	item: INTEGER_32

	set_item (i: INTEGER_32) do item := i end
	hash_code: INTEGER_32 do Result := item.hash_code end
	out: STRING_8 do Result := item.out end

	is_less alias "<" (other: like Current): BOOLEAN
		do Result := item < other.item end

end
