-- What the cells of integers and reals share.
deferred class NUMERIC_REF [G -> NUMERIC_VALUE]

inherit
	ORDERED_REF [G]

feature

	sign: INTEGER_32 do Result := item.sign end
	abs: like Current do Result := with_item (item.abs) end
	zero: like Current do Result := with_item (item.zero) end
	one: like Current do Result := with_item (item.one) end
	identity alias "+": like Current do Result := with_item (item) end
	opposite alias "-": like Current do Result := with_item (-item) end

	plus alias "+" (other: like Current): like Current do Result := with_item (item + other.item) end
	minus alias "-" (other: like Current): like Current do Result := with_item (item - other.item) end
	product alias "*" (other: like Current): like Current do Result := with_item (item * other.item) end

end
