class NETWORK_SOCKET_ADDRESS

inherit
	SOCKET_ADDRESS redefine make_from_separate, is_equal end

create
	make_from_address_and_port, make_from_hostname_and_port, make_any_local, make_localhost, make_loopback,
	make_from_separate

feature -- Creation

	make_from_address_and_port (an_address: INET_ADDRESS; a_port: INTEGER_32)
		do make_from_text_value (an_address.text_value, a_port) end

	make_from_hostname_and_port (a_hostname: READABLE_STRING_8; a_port: INTEGER_32)
		do make_from_text_value (a_hostname.text_value, a_port) end

	make_any_local (a_port: INTEGER_32) do make_from_text_value ("0.0.0.0", a_port) end
	make_localhost, make_loopback (a_port: INTEGER_32) do make_from_text_value ("127.0.0.1", a_port) end
	make_from_separate (other: separate like Current) do make_from_text_value (other.text_value, other.port) end

	make_from_text_value (a_host: TEXT_VALUE; a_port: INTEGER_32)
		do text_value := a_host; port := a_port; family := {SOCKET_RESOURCES}.af_inet end

feature -- Access

	port: INTEGER_32
	text_value: TEXT_VALUE

	host_address: INET_ADDRESS do create {INET4_ADDRESS} Result.make_named (text_value) end
	is_valid_host (a_hostname: READABLE_STRING_8): BOOLEAN do Result := {NETWORK_EVENTS}.any_outcome end
	is_equal (other: like Current): BOOLEAN do Result := port = other.port and text_value = other.text_value end

	set_port (p: INTEGER_32) do port := p end
	set_port_from_name (a_name, protocol: READABLE_STRING_8) do port := {NETWORK_EVENTS}.any_port end
	set_host_address (an_address: INET_ADDRESS) do text_value := an_address.text_value end

end
