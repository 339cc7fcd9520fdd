deferred class DISPENSER [G]

inherit
	ACTIVE [G]
	FINITE [G]

feature

	readable, writable: BOOLEAN
		do Result := not is_empty end

	force (v: G)
		require extendible: extendible
		deferred end

	append (s: SEQUENCE [G])
		require extendible: extendible
		do fill (s) end

end
