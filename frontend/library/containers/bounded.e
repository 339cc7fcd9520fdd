deferred class BOUNDED [G]

inherit
	FINITE [G]

feature

	capacity: INTEGER_32
		deferred end

	resizable: BOOLEAN
		deferred end

	full: BOOLEAN
		do Result := count = capacity end

end
