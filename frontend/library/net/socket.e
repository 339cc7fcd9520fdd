-- No socket is opened: output is dropped, and each read either fails or gives anything.
deferred class SOCKET

inherit
	SOCKET_RESOURCES redefine error, socket_ok end
	PLATFORM
	IO_MEDIUM
		rename handle as descriptor, handle_available as descriptor_available
		redefine input_state, close, keep_last_string, read_character, readchar end

feature -- Access

	address, peer_address: detachable like address_type
	family, protocol, type: INTEGER_32
	last_boolean: BOOLEAN

	address_type: SOCKET_ADDRESS do check False then end end
	name: STRING_8 do create Result.make_empty end
	descriptor: INTEGER_32 do Result := if exists then 3 else -1 end end
	error: STRING_8 do if attached socket_error as text then Result := text else Result := Precursor end end

	input_state: INPUT_STATE
		once ("OBJECT") {NETWORK_EVENTS}.assume_any_network; create {SOCKET_INPUT_STATE} Result.make end

feature -- Status

	descriptor_available, is_open_read, is_open_write, is_blocking: BOOLEAN

	exists: BOOLEAN do Result := descriptor_available end
	is_closed: BOOLEAN do Result := not descriptor_available end
	readable: BOOLEAN do Result := exists and is_open_read end
	extendible, is_writable: BOOLEAN do Result := exists and is_open_write end
	is_readable: BOOLEAN do Result := readable and then {NETWORK_EVENTS}.any_outcome end
	is_executable: BOOLEAN = False
	was_error: BOOLEAN do Result := socket_error /= Void end
	socket_ok: BOOLEAN do Result := not was_error and then Precursor end
	is_valid_peer_address (addr: separate SOCKET_ADDRESS): BOOLEAN do Result := True end
	is_valid_family (addr: SOCKET_ADDRESS): BOOLEAN do Result := True end
	debug_enabled, route_enabled, is_group_id, is_process_id: BOOLEAN do Result := {NETWORK_EVENTS}.any_outcome end
	is_socket_stream: BOOLEAN do Result := type = sock_stream end
	receive_buf_size, send_buf_size, group_id, process_id: INTEGER_32 do Result := {NETWORK_EVENTS}.any_option end

feature -- Opening

	make_socket
		do descriptor_available := True; is_blocking := True end

	bind
		do is_open_read := {NETWORK_EVENTS}.any_outcome end

	connect
		do is_open_read := {NETWORK_EVENTS}.any_outcome; is_open_write := is_open_read end

	close, cleanup
		do if exists then close_socket end end

	close_socket
		do descriptor_available := False; is_open_read := False; is_open_write := False end

	set_address (addr: like address)
		do address := addr end

	set_peer_address (addr: separate like address)
		do
			if addr = Void then peer_address := Void
			elseif attached {like address_type} addr as near then peer_address := near
			else create peer_address.make_from_separate (addr) end
		end

feature -- Options

	set_blocking do is_blocking := True end
	set_non_blocking do is_blocking := False end
	enable_debug, disable_debug, do_not_route, route do end
	set_receive_buf_size, set_send_buf_size, set_owner (n: INTEGER_32) do end

feature -- Input and output

	read_character, readchar
		do note_outcome; if not was_error then last_character := {NETWORK_EVENTS}.any_port.as_natural_8.to_character_8 end end

	read_boolean, readbool
		do note_outcome; last_boolean := {NETWORK_EVENTS}.any_outcome end

	read_line_until (n: INTEGER_32)
		do read_stream (n) end

	read (size: INTEGER_32): detachable PACKET
		do if {NETWORK_EVENTS}.any_outcome then create Result.make_from_managed_pointer (any_bytes (size)) end end

	receive (size, flags: INTEGER_32): detachable PACKET
		do Result := read (size) end

	retrieved: detachable ANY
		external "unsupported" alias "an object retrieved from a socket" end

	write (a_packet: PACKET) do end
	send (a_packet: PACKET; flags: INTEGER_32) do end
	put_separate_managed_pointer (a_pointer: separate MANAGED_POINTER; start_pos, a_byte_count: INTEGER_32) do end

	read_to_separate_managed_pointer (a_pointer: separate MANAGED_POINTER; start_pos, a_byte_count: INTEGER_32)
		do a_pointer.item.do_nothing; bytes_read := {NETWORK_EVENTS}.any_count (a_byte_count).max (0) end

feature {NONE}

	socket_error: detachable STRING_8

	read_socket_buffer: MANAGED_POINTER once ("OBJECT") create Result.make (16) end
	put_socket_buffer: MANAGED_POINTER once ("OBJECT") create Result.make (16) end

	note_outcome
		do if {NETWORK_EVENTS}.any_outcome then socket_error := Void else socket_error := "Peer closed connection" end end

	keep_last_string
		do note_outcome; create last_string.make_from_text_value (input_state.string.text_value) end

	any_bytes (n: INTEGER_32): MANAGED_POINTER
		do create Result.make_from_pointer (default_pointer, n) end

	c_read_stream_noexception, c_read_stream (a_fd, len: INTEGER_32; buf: POINTER): INTEGER_32
		do Result := {NETWORK_EVENTS}.any_count (len) end

	c_put_stream_noexception, c_write_noexception, c_write (a_fd: INTEGER_32; buf: POINTER; len: INTEGER_32): INTEGER_32
		do Result := {NETWORK_EVENTS}.any_count (len) end

	c_recv_noexception, c_receive, c_send_noexception, c_send (a_fd: INTEGER_32; buf: POINTER; len, flags: INTEGER_32): INTEGER_32
		do Result := {NETWORK_EVENTS}.any_count (len) end

	c_put_stream (a_fd: INTEGER_32; s: POINTER; length: INTEGER_32)
		do end

end
