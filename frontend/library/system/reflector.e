class REFLECTOR

inherit
	TYPE_IDENTIFIERS
	REFLECTOR_CONSTANTS

feature

	class_name_of_type (a_type_id: INTEGER_32): STRING_8 do Result := name_or_any (known_class_name (a_type_id)) end
	type_name_of_type (a_type_id: INTEGER_32): STRING_8 do Result := name_or_any (known_type_name (a_type_id)) end
	generic_dynamic_type_of_type (a_type_id, i: INTEGER_32): INTEGER_32 do Result := type_or_any (known_generic (a_type_id, i)) end
	field_type_of_type (i, a_type_id: INTEGER_32): INTEGER_32 do Result := any_type_number end
	is_field_transient_of_type, is_field_expanded_of_type (i, a_type_id: INTEGER_32): BOOLEAN do Result := any_type_flag end

	field_name_of_type (i, a_type_id: INTEGER_32): STRING_8
		do Result := name_or_any (known_field_name (a_type_id, any_field_index (i, a_type_id))) end

	field_static_type_of_type (i, a_type_id: INTEGER_32): INTEGER_32
		do Result := type_or_any (known_field_type (a_type_id, any_field_index (i, a_type_id))) end

	dynamic_type_from_string (class_type: READABLE_STRING_GENERAL): INTEGER_32
		do
			assume_any_type_id
			Result := known_type_named (class_type.text_value)
			if Result = 0 then Result := any_type_number - 1 end
		end

	is_valid_type_string (s: READABLE_STRING_GENERAL): BOOLEAN
		do Result := known_type_named (s.text_value) /= 0 or else any_type_flag end

	new_instance_of (a_type_id: INTEGER_32): ANY
		do Result := blank_object (a_type_id) end

	type_of_type (a_type_id: INTEGER_32): TYPE [detachable ANY]
		external "unsupported" alias "the type that a number stands for" end

end
