class CHARACTER_8_REF

inherit
	CHARACTER_REF_BASE [CHARACTER_8]

create
	default_create, set_item

convert
	set_item ({CHARACTER_8})

end
