deferred class COLLECTION [G]

inherit
	CONTAINER [G]

feature

	extendible: BOOLEAN
		deferred end

	prunable: BOOLEAN
		deferred end

	is_inserted (v: G): BOOLEAN
		do Result := has (v) end

	put (v: G)
		require extendible: extendible
		deferred end

	extend (v: G)
		require extendible: extendible
		deferred end

	fill (other: CONTAINER [G])
		require extendible: extendible
		local
			c: ITERATION_CURSOR [G]
		do
			from c := other.linear_representation.new_cursor until c.after or else not extendible loop
				extend (c.item)
				c.forth
			end
		end

	prune (v: G)
		require prunable: prunable
		deferred end

	prune_all (v: G)
		require prunable: prunable
		do from until not has (v) loop prune (v) end end

	wipe_out
		require prunable: prunable
		deferred end

end
