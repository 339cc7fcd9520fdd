class NATURAL_64_REF

inherit
	INTEGRAL_REF [NATURAL_64]

create
	default_create, set_item

convert
	set_item ({NATURAL_64})

end
