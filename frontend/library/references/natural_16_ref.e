class NATURAL_16_REF

inherit
	INTEGRAL_REF [NATURAL_16]

create
	default_create, set_item

convert
	set_item ({NATURAL_16})

end
