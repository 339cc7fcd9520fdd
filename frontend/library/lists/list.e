deferred class LIST [G]

inherit
	CHAIN [G]

feature

	after: BOOLEAN
		do Result := index > count end

	before: BOOLEAN
		do Result := index = 0 end

end
