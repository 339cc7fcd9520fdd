-- What the cells of the two sizes of real share.
deferred class FLOATING_REF [G -> FLOATING_VALUE]

inherit
	NUMERIC_REF [G]

feature

	is_nan: BOOLEAN do Result := item.is_nan end
	is_negative_infinity: BOOLEAN do Result := item.is_negative_infinity end
	is_positive_infinity: BOOLEAN do Result := item.is_positive_infinity end
	truncated_to_integer: INTEGER_32 do Result := item.truncated_to_integer end
	ceiling: INTEGER_32 do Result := item.ceiling end
	floor: INTEGER_32 do Result := item.floor end
	rounded: INTEGER_32 do Result := item.rounded end
	truncated_to_integer_64: INTEGER_64 do Result := item.truncated_to_integer_64 end

end
