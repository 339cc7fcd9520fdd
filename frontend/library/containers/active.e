deferred class ACTIVE [G]

inherit
	BAG [G]

feature

	item: G
		require readable: readable
		deferred end

	readable: BOOLEAN
		deferred end

	writable: BOOLEAN
		deferred end

	replaceable: BOOLEAN
		do Result := True end

	replace (v: G)
		require writable: writable; replaceable: replaceable
		deferred end

	remove
		require prunable: prunable; writable: writable
		deferred end

end
