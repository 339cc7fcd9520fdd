-- A host, known by a name or a number. One that the program did not name has an empty text, and may be any.
deferred class INET_ADDRESS

feature

	text_value: TEXT_VALUE

	host_name, host_address: STRING_8
		do create Result.make_from_text_value (if is_numeric then text_value else {NETWORK_EVENTS}.any_text end) end

	is_loopback_address: BOOLEAN
		do Result := if is_numeric then text_value.index_of ("127.", 1) = 1 else {NETWORK_EVENTS}.any_outcome end end

	is_any_local_address: BOOLEAN
		do Result := text_value.is_same ("0.0.0.0") end

	is_equivalent (other: INET_ADDRESS): BOOLEAN
		do Result := if is_numeric and other.is_numeric then text_value = other.text_value else {NETWORK_EVENTS}.any_outcome end end

	is_multicast_address, is_link_local_address, is_site_local_address, is_mc_global, is_mc_link_local,
		is_mc_site_local, is_mc_org_local: BOOLEAN
		do Result := {NETWORK_EVENTS}.any_outcome end

	is_numeric: BOOLEAN
		do Result := text_value.count > 0 and text_value.without_leading ("0123456789.").count = 0 end

end
