class NETWORK_DATAGRAM_SOCKET

inherit
	NETWORK_SOCKET

create
	make, make_bound, make_loopback_bound, make_targeted, make_bound_to_address, make_connected_to_peer

feature -- Creation

	make
		do
			family := af_inet
			type := sock_dgrm
			create last_string.make_empty
			set_default_timeout
			make_socket
			is_open_write := True
		end

	make_bound (a_port: INTEGER_32) do make_bound_to_address (create {NETWORK_SOCKET_ADDRESS}.make_any_local (a_port)) end
	make_loopback_bound (a_port: INTEGER_32) do make_bound_to_address (create {NETWORK_SOCKET_ADDRESS}.make_loopback (a_port)) end
	make_bound_to_address (a_local_address: like address) do make; address := a_local_address; bind end
	make_connected_to_peer (a_peer_address: like address) do make; connect_to_peer (a_peer_address) end

	make_targeted (a_hostname: READABLE_STRING_8; a_peer_port: INTEGER_32)
		do make_connected_to_peer (create {NETWORK_SOCKET_ADDRESS}.make_from_hostname_and_port (a_hostname, a_peer_port)) end

feature -- Use

	broadcast_enabled: BOOLEAN

	bound: BOOLEAN do Result := is_bound end
	enable_broadcast do broadcast_enabled := True end
	disable_broadcast do broadcast_enabled := False end
	connect_to_peer (a_peer_address: like address) do peer_address := a_peer_address; connect end
	send_to (a_packet: PACKET; to_address: SOCKET_ADDRESS; flags: INTEGER_32) do end

	received (size, flags: INTEGER_32): PACKET
		do
			create peer_address.make_from_address_and_port (create {INET4_ADDRESS}.make_named (""), {NETWORK_EVENTS}.any_port)
			create Result.make_from_managed_pointer (any_bytes ({NETWORK_EVENTS}.any_count (size).max (0)))
		end

end
