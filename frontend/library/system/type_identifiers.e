-- What is known of a type from its number. What is not known is made up.
class TYPE_IDENTIFIERS

feature

	dynamic_type (object: separate ANY): INTEGER_32
		do assume_any_type_id; Result := type_number_of (object) end

	type_conforms_to, field_conforms_to (type_1, type_2: INTEGER_32): BOOLEAN
		do Result := type_1 = type_2 or else any_type_flag end

	attached_type (a_type_id: INTEGER_32): INTEGER_32 do Result := type_or_any (known_attached_type (a_type_id)) end
	detachable_type (a_type_id: INTEGER_32): INTEGER_32 do Result := type_or_any (known_detachable_type (a_type_id)) end
	is_attached_type (a_type_id: INTEGER_32): BOOLEAN do Result := flag_or_any (known_is_attached (a_type_id)) end
	is_special_type (a_type_id: INTEGER_32): BOOLEAN do Result := flag_or_any (known_is_special (a_type_id)) end
	is_special_any_type (a_type_id: INTEGER_32): BOOLEAN do Result := flag_or_any (known_is_special_any (a_type_id)) end
	is_tuple_type (a_type_id: INTEGER_32): BOOLEAN do Result := flag_or_any (known_is_tuple (a_type_id)) end
	field_count_of_type (a_type_id: INTEGER_32): INTEGER_32 do Result := count_or_any (known_field_count (a_type_id)) end
	persistent_field_count_of_type (a_type_id: INTEGER_32): INTEGER_32 do Result := any_type_number end

	generic_count_of_type, generic_parameter_count (a_type_id: INTEGER_32): INTEGER_32
		do Result := count_or_any (known_generic_count (a_type_id)) end

	compiler_version: INTEGER_32
		do Result := any_type_number end

feature {NONE}

	type_number_of (object: separate ANY): INTEGER_32
		external "intrinsic" end

	blank_object (a_type_id: INTEGER_32): ANY
		external "intrinsic" end

	known_type_name, known_class_name (a_type_id: INTEGER_32): TEXT_VALUE external "intrinsic" end
	known_type_named (a_type_name: TEXT_VALUE): INTEGER_32 external "intrinsic" end
	known_generic, known_field_type (a_type_id, i: INTEGER_32): INTEGER_32 external "intrinsic" end
	known_field_name (a_type_id, i: INTEGER_32): TEXT_VALUE external "intrinsic" end

	known_attached_type, known_detachable_type, known_is_attached, known_is_special, known_is_special_any, known_is_tuple,
		known_field_count, known_generic_count (a_type_id: INTEGER_32): INTEGER_32
		external "intrinsic" end

	flag_or_any (fact: INTEGER_32): BOOLEAN do Result := if fact = 0 then any_type_flag else fact = 2 end end
	count_or_any (fact: INTEGER_32): INTEGER_32 do Result := if fact = 0 then any_type_number else fact - 1 end end

	type_or_any (fact: INTEGER_32): INTEGER_32
		do assume_any_type_id; Result := if fact = 0 then any_type_number else fact end end

	name_or_any (fact: TEXT_VALUE): STRING_8
		do if fact.count = 0 then Result := any_type_name else create Result.make_from_text_value (fact) end end

	any_field_index (i, a_type_id: INTEGER_32): INTEGER_32
			-- The compiler numbers the fields as it lays them out, so the `i`-th may be any of them.
		local
			n: INTEGER_32
		do
			n := known_field_count (a_type_id) - 1
			Result := i
			if n > 1 and 1 <= i and i <= n then
				assume_any_field_order
				Result := (i - 1 + type_number_input) \\ n + 1
			end
		end

	any_type_flag: BOOLEAN do assume_any_reflection; Result := type_flag_input end
	any_type_number: INTEGER_32 do assume_any_reflection; Result := type_number_input end
	any_type_name: STRING_8 do assume_any_reflection; create Result.make_from_text_value (type_name_input) end

	type_flag_input: BOOLEAN external "input" alias "external" end
	type_number_input: INTEGER_32 external "input" alias "external 0 65535" end
	type_name_input: TEXT_VALUE external "input" alias "external" end

	assume_any_type_id
		external "assume" alias "the `type_id` of a type, and the `hash_code` of a type or an agent, are made up" end

	assume_any_field_order
		external "assume" alias "the order in which reflection numbers the fields of an object is made up" end

	assume_any_reflection
		external "assume" alias "what reflection says of a type's fields, parameters and ancestors is made up" end

end
