class REFLECTOR_CONSTANTS

feature

	none_type, min_predefined_type: INTEGER_32 = -2
	pointer_type: INTEGER_32 = 0
	reference_type: INTEGER_32 = 1
	character_8_type, character_type: INTEGER_32 = 2
	boolean_type: INTEGER_32 = 3
	integer_32_type, integer_type: INTEGER_32 = 4
	real_32_type, real_type: INTEGER_32 = 5
	real_64_type, double_type: INTEGER_32 = 6
	expanded_type: INTEGER_32 = 7
	bit_type: INTEGER_32 = 8
	integer_8_type: INTEGER_32 = 9
	integer_16_type: INTEGER_32 = 10
	integer_64_type: INTEGER_32 = 11
	character_32_type, wide_character_type: INTEGER_32 = 12
	natural_8_type: INTEGER_32 = 13
	natural_16_type: INTEGER_32 = 14
	natural_32_type: INTEGER_32 = 15
	natural_64_type, max_predefined_type: INTEGER_32 = 16

end
