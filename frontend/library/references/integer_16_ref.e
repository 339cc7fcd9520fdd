class INTEGER_16_REF

inherit
	INTEGRAL_REF [INTEGER_16]

create
	default_create, set_item

convert
	set_item ({INTEGER_16})

end
