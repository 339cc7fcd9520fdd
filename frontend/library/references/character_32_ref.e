class CHARACTER_32_REF

inherit
	CHARACTER_REF_BASE [CHARACTER_32]

create
	default_create, set_item

convert
	set_item ({CHARACTER_32})

end
