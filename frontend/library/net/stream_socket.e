deferred class STREAM_SOCKET

inherit
	SOCKET redefine support_storable end

feature

	support_storable: BOOLEAN = True
	accepted: detachable like Current

	listen (queue: INTEGER_32)
		deferred end

	accept
		deferred end

end
