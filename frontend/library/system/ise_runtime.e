class ISE_RUNTIME

inherit
	TYPE_IDENTIFIERS

feature

	generator_of_type (a_type_id: INTEGER_32): STRING_8 do Result := name_or_any (known_class_name (a_type_id)) end
	generating_type_of_type (a_type_id: INTEGER_32): STRING_8 do Result := name_or_any (known_type_name (a_type_id)) end

	check_assert (b: BOOLEAN): BOOLEAN
		do assume_same_contracts; Result := type_flag_input end

	in_assertion, pre_ecma_mapping_status: BOOLEAN
		do Result := any_type_flag end

	set_pre_ecma_mapping (v: BOOLEAN)
		do end

	lock_marking, unlock_marking
		external "unsupported" alias "the lock on the marks of objects" end

feature {NONE}

	assume_same_contracts
		external "assume" alias "`check_assert` does not change which contracts are checked" end

end
