class NATURAL_8_REF

inherit
	INTEGRAL_REF [NATURAL_8]

create
	default_create, set_item

convert
	set_item ({NATURAL_8})

end
