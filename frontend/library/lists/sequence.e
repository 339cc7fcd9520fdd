deferred class SEQUENCE [G]

inherit
	ACTIVE [G] redefine prune_all end
	BILINEAR [G]
	FINITE [G]

feature

	readable, writable: BOOLEAN
		do Result := not off end

	put (v: G)
		do extend (v) end

	force (v: G)
		require extendible: extendible
		do extend (v) end

	append (s: SEQUENCE [G])
		local
			c: ITERATION_CURSOR [G]
			left: INTEGER_32
		do
				-- Counted, since `s` may be this very sequence.
			c := s.new_cursor
			from left := s.count until left = 0 loop
				extend (c.item)
				c.forth
				left := left - 1
			end
		end

	prune (v: G)
		do
			start
			search (v)
			if not exhausted then remove end
		end

	prune_all (v: G)
		do
			from start until exhausted loop
				search (v)
				if not exhausted then remove end
			end
		end

end
