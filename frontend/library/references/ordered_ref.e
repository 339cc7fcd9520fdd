-- What the cells of numbers and characters share.
deferred class ORDERED_REF [G -> ORDERED_VALUE]

inherit
	COMPARABLE redefine out end
	HASHABLE undefine is_equal, out end

feature

	item: G

	set_item (v: G) do item := v end
	hash_code: INTEGER_32 do Result := item.hash_code end
	out: STRING_8 do Result := item.out end
	to_reference: like Current do Result := with_item (item) end

	is_less alias "<" (other: like Current): BOOLEAN
		do Result := item < other.item end

feature {NONE}

	with_item (v: G): like Current
		do
			Result := standard_twin
			Result.set_item (v)
		end

end
