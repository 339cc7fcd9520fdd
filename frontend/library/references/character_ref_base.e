-- What the cells of the two sizes of character share.
deferred class CHARACTER_REF_BASE [G -> CHARACTER_VALUE]

inherit
	ORDERED_REF [G]

feature

	code: INTEGER_32 do Result := item.code end
	natural_32_code: NATURAL_32 do Result := item.natural_32_code end
	to_character_8: CHARACTER_8 do Result := item.to_character_8 end
	to_character_32: CHARACTER_32 do Result := item.to_character_32 end
	as_upper, upper: G do Result := item.as_upper end
	as_lower, lower: G do Result := item.as_lower end
	next: G do Result := item.next end
	previous: G do Result := item.previous end
	is_character_8: BOOLEAN do Result := item.is_character_8 end
	is_alpha: BOOLEAN do Result := item.is_alpha end
	is_upper: BOOLEAN do Result := item.is_upper end
	is_lower: BOOLEAN do Result := item.is_lower end
	is_digit: BOOLEAN do Result := item.is_digit end
	is_hexa_digit: BOOLEAN do Result := item.is_hexa_digit end
	is_space: BOOLEAN do Result := item.is_space end
	is_punctuation: BOOLEAN do Result := item.is_punctuation end
	is_alpha_numeric: BOOLEAN do Result := item.is_alpha_numeric end
	is_printable: BOOLEAN do Result := item.is_printable end
	is_graph: BOOLEAN do Result := item.is_graph end
	is_control: BOOLEAN do Result := item.is_control end

end
