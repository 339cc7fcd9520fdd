class NATURAL_32_REF

inherit
	INTEGRAL_REF [NATURAL_32]

create
	default_create, set_item

convert
	set_item ({NATURAL_32})

end
