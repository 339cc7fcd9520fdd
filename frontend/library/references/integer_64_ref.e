class INTEGER_64_REF

inherit
	INTEGRAL_REF [INTEGER_64]

create
	default_create, set_item

convert
	set_item ({INTEGER_64})

end
