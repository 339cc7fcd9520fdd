class SOCKET_RESOURCES

feature

	error: STRING_8 do Result := "Socket error" end
	error_number: INTEGER_32 do Result := {NETWORK_EVENTS}.any_option end
	socket_ok: BOOLEAN do Result := {NETWORK_EVENTS}.any_outcome end

	socket_family_not_supported, address_not_readable, protected_address, already_bound, address_in_use, invalid_address,
		invalid_socket_handle, bad_socket_handle, no_permission, no_buffers, dtable_full, protocol_not_supported,
		not_connected, socket_would_block, connect_in_progress, socket_in_use, expired_socket, connection_refused,
		network, zero_option: BOOLEAN
		do Result := {NETWORK_EVENTS}.any_outcome end

	c_oobmsg, af_unix, sock_stream: INTEGER_32 = 1
	c_peekmsg, af_inet, sock_dgrm: INTEGER_32 = 2
	c_msgdontroute: INTEGER_32 = 4
	af_inet6: INTEGER_32 = 10

end
