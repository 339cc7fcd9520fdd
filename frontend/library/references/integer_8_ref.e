class INTEGER_8_REF

inherit
	INTEGRAL_REF [INTEGER_8]

create
	default_create, set_item

convert
	set_item ({INTEGER_8})

end
