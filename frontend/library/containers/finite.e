deferred class FINITE [G]

inherit
	BOX [G]

feature

	count: INTEGER_32
		deferred end

	is_empty: BOOLEAN
		do Result := count = 0 end

end
