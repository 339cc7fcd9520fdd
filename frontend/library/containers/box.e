deferred class BOX [G]

inherit
	CONTAINER [G]

feature

	full: BOOLEAN
		deferred end

end
