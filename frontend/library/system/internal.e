class INTERNAL

inherit
	REFLECTOR

feature

	class_name (object: ANY): STRING_8 do Result := object.generator end
	type_name (object: ANY): STRING_8 do Result := object.generating_type.out end
	type_of (object: ANY): TYPE [detachable ANY] do Result := object.generating_type end
	is_tuple (object: ANY): BOOLEAN do Result := attached {TUPLE} object end
	is_special (object: ANY): BOOLEAN do Result := attached {ADDRESSED_AREA} object end
	is_instance_of (object: ANY; a_type_id: INTEGER_32): BOOLEAN do Result := type_conforms_to (dynamic_type (object), a_type_id) end
	field_name (i: INTEGER_32; object: ANY): STRING_8 do Result := field_name_of_type (i, type_number_of (object)) end
	field_type, field_offset (i: INTEGER_32; object: ANY): INTEGER_32 do Result := any_type_number end
	generic_dynamic_type (object: ANY; i: INTEGER_32): INTEGER_32 do Result := generic_dynamic_type_of_type (type_number_of (object), i) end
	field_count (object: ANY): INTEGER_32 do Result := field_count_of_type (type_number_of (object)) end
	generic_count (object: ANY): INTEGER_32 do Result := generic_count_of_type (type_number_of (object)) end
	is_field_transient, is_field_expanded (i: INTEGER_32; object: ANY): BOOLEAN do Result := any_type_flag end

	persistent_field_count, physical_size, deep_physical_size (object: ANY): INTEGER_32
		do Result := any_type_number end

	field, reference_field (i: INTEGER_32; object: ANY): detachable ANY
		external "unsupported" alias "reading a reference by reflection" end

end
