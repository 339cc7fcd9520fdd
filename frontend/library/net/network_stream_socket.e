class NETWORK_STREAM_SOCKET

inherit
	INET_ADDRESS_FACTORY
	NETWORK_SOCKET undefine support_storable end
	STREAM_SOCKET undefine address_type, make_socket, bind, connect, close_socket end

create
	make, make_empty, make_client_by_port, make_client_by_address_and_port, make_server_by_port,
	make_server_by_address_and_port, make_loopback_server_by_port, make_from_descriptor_and_address,
	create_from_descriptor

feature -- Creation

	make_empty
		do
			family := af_inet
			type := sock_stream
			create last_string.make_empty
			set_default_timeout
		end

	make
		do make_empty; make_socket end

	make_client_by_port (a_peer_port: INTEGER_32; a_peer_host: READABLE_STRING_8)
		require valid_peer_host: not a_peer_host.is_empty
		do make_client_by_address_and_port (create {INET4_ADDRESS}.make_named (a_peer_host.text_value), a_peer_port) end

	make_client_by_address_and_port (a_peer_address: INET_ADDRESS; a_peer_port: INTEGER_32)
		require valid_port: a_peer_port >= 0
		do
			make
			create address.make_localhost (0)
			create peer_address.make_from_address_and_port (a_peer_address, a_peer_port)
		end

	make_server_by_port (a_port: INTEGER_32) do make_server_by_address_and_port (create_any_local, a_port) end
	make_loopback_server_by_port (a_port: INTEGER_32) do make_server_by_address_and_port (create_loopback, a_port) end

	make_server_by_address_and_port (a_address: INET_ADDRESS; a_port: INTEGER_32)
		require valid_port: a_port >= 0
		do
			make
			create address.make_from_address_and_port (a_address, a_port)
			bind
		end

	create_from_descriptor (a_fd: INTEGER_32)
		do
			make
			create address.make_localhost (0)
			is_open_read := True
			is_open_write := True
		end

	make_from_descriptor_and_address (a_fd: INTEGER_32; a_address: separate NETWORK_SOCKET_ADDRESS)
		do
			create_from_descriptor (a_fd)
			create address.make_from_separate (a_address)
		end

feature -- Accepting

	listen (queue: INTEGER_32)
		do end

	accept
		do
			accepted := Void
			if is_bound and then {NETWORK_EVENTS}.any_outcome then
				create accepted.make_empty
				accepted.take_connection (internal_port, is_blocking)
			end
		end

	accept_to (other: separate like Current)
		require not_created: not other.is_created
		do
			if is_bound and then {NETWORK_EVENTS}.any_outcome then
				-- EiffelNet passes an address of this region, which makes the call synchronous.
				other.take_connection (internal_port, is_blocking)
				other.is_created.do_nothing
			end
		end

	take_connection (a_port: INTEGER_32; a_blocking: BOOLEAN)
		do
			create_from_descriptor (3)
			address.set_port (a_port)
			create peer_address.make_from_address_and_port (create {INET4_ADDRESS}.make_named (""), {NETWORK_EVENTS}.any_port)
			is_blocking := a_blocking
		end

feature -- Options

	connect_timeout, accept_timeout: INTEGER_32

	maximum_seg_size, maxium_seg_size, linger_time: INTEGER_32 do Result := {NETWORK_EVENTS}.any_option end
	has_delay, is_linger_on, is_out_of_band_inline: BOOLEAN do Result := {NETWORK_EVENTS}.any_outcome end

	set_connect_timeout (a_timeout_ms: INTEGER_32) do connect_timeout := a_timeout_ms end
	set_accept_timeout (a_timeout_ms: INTEGER_32) do accept_timeout := a_timeout_ms end
	set_delay, set_nodelay, set_linger_off, set_out_of_band_inline, set_out_of_band_not_inline do end
	set_linger_on (time: INTEGER_32) do end
	set_linger (flag: BOOLEAN; time: INTEGER_32) do end

end
