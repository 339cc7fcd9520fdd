-- What is known of a type from its number.
class TYPE_IDENTIFIERS

feature

	dynamic_type (object: separate ANY): INTEGER_32
		do assume_any_type_id; Result := type_number_of (object) end

	type_conforms_to, field_conforms_to (type_1, type_2: INTEGER_32): BOOLEAN
		do Result := type_1 = type_2 or else any_type_flag end

	attached_type, detachable_type (a_type_id: INTEGER_32): INTEGER_32
		do assume_any_type_id; Result := a_type_id end

	is_attached_type, is_special_type, is_special_any_type, is_tuple_type (a_type_id: INTEGER_32): BOOLEAN
		do Result := any_type_flag end

	field_count_of_type, persistent_field_count_of_type, generic_count_of_type, generic_parameter_count (a_type_id: INTEGER_32): INTEGER_32
		do Result := any_type_number end

	compiler_version: INTEGER_32
		do Result := any_type_number end

feature {NONE}

	type_number_of (object: separate ANY): INTEGER_32
		external "intrinsic" end

	blank_object (a_type_id: INTEGER_32): ANY
		external "intrinsic" end

	any_type_flag: BOOLEAN do assume_any_reflection; Result := type_flag_input end
	any_type_number: INTEGER_32 do assume_any_reflection; Result := type_number_input end
	any_type_name: STRING_8 do assume_any_reflection; create Result.make_from_text_value (type_name_input) end

	type_flag_input: BOOLEAN external "input" alias "external" end
	type_number_input: INTEGER_32 external "input" alias "external 0 65535" end
	type_name_input: TEXT_VALUE external "input" alias "external" end

	assume_any_type_id
		external "assume" alias "the `type_id` of a type, and the `hash_code` of a type or an agent, are made up" end

	assume_any_reflection
		external "assume" alias "what reflection says of a type's fields, parameters and ancestors is made up" end

end
