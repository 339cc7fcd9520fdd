class INTEGER_32_REF

inherit
	INTEGRAL_REF [INTEGER_32]

create
	default_create, set_item

convert
	set_item ({INTEGER_32})

end
