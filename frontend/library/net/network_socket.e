deferred class NETWORK_SOCKET

inherit
	SOCKET redefine address_type, make_socket, bind, connect, close_socket end
	SOCKET_TIMEOUT_UTILITIES

feature -- Status

	is_created, is_connected, is_bound: BOOLEAN

	address_type: NETWORK_SOCKET_ADDRESS do check False then end end
	port: INTEGER_32 do Result := if is_bound then internal_port else -1 end end

	ready_for_reading, ready_for_writing, has_exception_state, reuse_address: BOOLEAN
		do Result := {NETWORK_EVENTS}.any_outcome end

feature -- Opening

	make_socket
		do Precursor; is_created := True end

	bind
		do
			Precursor
			is_bound := is_open_read
			if attached address as own then internal_port := own.port end
			if internal_port = 0 then internal_port := {NETWORK_EVENTS}.any_port end
		end

	connect
		do Precursor; is_connected := is_open_read end

	close_socket
		do Precursor; is_created := False; is_connected := False; is_bound := False end

	set_reuse_address, do_not_reuse_address
		do end

feature -- Timeouts

	timeout_ns, recv_timeout_ns, send_timeout_ns: NATURAL_64
	default_timeout: INTEGER_32 = 20

	timeout: INTEGER_32 do Result := nanoseconds_to_seconds (timeout_ns).max ((timeout_ns > 0).to_integer) end
	recv_timeout: INTEGER_32 do Result := nanoseconds_to_seconds (recv_timeout_ns) end
	send_timeout: INTEGER_32 do Result := nanoseconds_to_seconds (send_timeout_ns) end
	is_default_timeout: BOOLEAN do Result := timeout_ns = seconds_to_nanoseconds (default_timeout) end

	set_default_timeout do set_timeout (default_timeout) end
	set_timeout (n: INTEGER_32) do set_timeout_ns (seconds_to_nanoseconds (n)) end
	set_recv_timeout (n: INTEGER_32) do set_recv_timeout_ns (seconds_to_nanoseconds (n)) end
	set_send_timeout (n: INTEGER_32) do set_send_timeout_ns (seconds_to_nanoseconds (n)) end
	set_timeout_ns (ns: NATURAL_64) do timeout_ns := ns end
	set_recv_timeout_ns (ns: NATURAL_64) do recv_timeout_ns := ns end
	set_send_timeout_ns (ns: NATURAL_64) do send_timeout_ns := ns end

feature {NONE}

	internal_port: INTEGER_32

end
