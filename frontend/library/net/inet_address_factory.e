class INET_ADDRESS_FACTORY

feature

	create_any_local: INET_ADDRESS do create {INET4_ADDRESS} Result.make_named ("0.0.0.0") end
	create_loopback, create_localhost: INET_ADDRESS do create {INET4_ADDRESS} Result.make_named ("127.0.0.1") end

	create_from_name (hostname: READABLE_STRING_8): detachable INET_ADDRESS
			-- Only a name that must be looked up may be unknown.
		do
			create {INET4_ADDRESS} Result.make_named (hostname.text_value)
			if not (Result.is_numeric or hostname.same_string ("localhost")) and then not {NETWORK_EVENTS}.any_outcome then
				Result := Void
			end
		end

	create_from_address (address: ARRAY [NATURAL_8]): detachable INET_ADDRESS
		do if address.count = 4 or address.count = 16 then create {INET4_ADDRESS} Result.make_named ("") end end

	is_ipv6_available, is_ipv4_stack_preferred: BOOLEAN do Result := {NETWORK_EVENTS}.any_outcome end
	set_ipv4_stack_preferred (preference: BOOLEAN) do end

end
