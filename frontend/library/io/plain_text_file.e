deferred class PLAIN_TEXT_FILE

inherit
	FILE

end
