deferred class RESIZABLE [G]

inherit
	BOUNDED [G]

feature

	resizable: BOOLEAN
		do Result := True end

	additional_space: INTEGER_32
		do Result := (capacity // 2).max (5) end

	automatic_grow
		require resizable: resizable
		do grow (capacity + additional_space) end

	grow (i: INTEGER_32)
		require resizable: resizable
		deferred end

	trim
		deferred end

end
