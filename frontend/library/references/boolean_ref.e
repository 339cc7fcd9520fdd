class BOOLEAN_REF

inherit
	ANY redefine out end

create
	default_create, set_item

convert
	set_item ({BOOLEAN})

feature

	item: BOOLEAN

	set_item (b: BOOLEAN) do item := b end
	out: STRING_8 do Result := item.out end

end
