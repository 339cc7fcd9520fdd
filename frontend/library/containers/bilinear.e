deferred class BILINEAR [G]

inherit
	LINEAR [G] redefine off, search end

feature

	before: BOOLEAN
		deferred end

	off: BOOLEAN
		do Result := before or after end

	back
		require not_before: not before
		deferred end

	search (v: G)
		do
			if before and not is_empty then forth end
			Precursor (v)
		end

end
