deferred class CURSOR_STRUCTURE [G]

inherit
	ACTIVE [G]

feature

	cursor: CURSOR
		deferred end

	valid_cursor (p: CURSOR): BOOLEAN
		deferred end

	go_to (p: CURSOR)
		require cursor_position_valid: valid_cursor (p)
		deferred end

end
