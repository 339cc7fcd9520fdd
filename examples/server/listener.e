class LISTENER

create
	make

feature

	inbox: separate INBOX

	make (an_inbox: separate INBOX)
		do
			inbox := an_inbox
		end

	serve
			-- Takes two connections.
		local
			socket: NETWORK_STREAM_SOCKET
		do
			create socket.make_server_by_port (8080)
			socket.listen (2)
			across 1 |..| 2 as turn loop
				socket.accept
				post (inbox, attached socket.accepted)
			end
		end

	post (an_inbox: separate INBOX; is_connected: BOOLEAN)
		do
			an_inbox.expect_request
			if is_connected then
				an_inbox.put_request
			end
		end

end
