class REAL_64_REF

inherit
	FLOATING_REF [REAL_64]

create
	default_create, set_item

convert
	set_item ({REAL_64})

feature

	quotient alias "/" (other: like Current): like Current do Result := with_item (item / other.item) end

end
