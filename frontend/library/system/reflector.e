class REFLECTOR

inherit
	TYPE_IDENTIFIERS
	REFLECTOR_CONSTANTS

feature

	class_name_of_type, type_name_of_type (a_type_id: INTEGER_32): STRING_8 do Result := any_type_name end
	field_name_of_type (i, a_type_id: INTEGER_32): STRING_8 do Result := any_type_name end
	dynamic_type_from_string (class_type: READABLE_STRING_GENERAL): INTEGER_32 do Result := any_type_number - 1 end
	is_valid_type_string (s: READABLE_STRING_GENERAL): BOOLEAN do Result := any_type_flag end
	is_field_transient_of_type, is_field_expanded_of_type (i, a_type_id: INTEGER_32): BOOLEAN do Result := any_type_flag end

	generic_dynamic_type_of_type, field_type_of_type, field_static_type_of_type (i, j: INTEGER_32): INTEGER_32
		do Result := any_type_number end

	new_instance_of (a_type_id: INTEGER_32): ANY
		do Result := blank_object (a_type_id) end

	type_of_type (a_type_id: INTEGER_32): TYPE [detachable ANY]
		external "unsupported" alias "the type that a number stands for" end

end
