deferred class DYNAMIC_CHAIN [G]

inherit
	CHAIN [G]
	UNBOUNDED [G]

feature

	extendible, prunable: BOOLEAN
		do Result := True end

	put_front (v: G)
		require extendible: extendible
		deferred end

	put_left (v: G)
		require extendible: extendible; not_before: not before
		deferred end

	put_right (v: G)
		require extendible: extendible; not_after: not after
		deferred end

	merge_left (other: like Current)
		require extendible: extendible; not_before: not before; not_current: other /= Current
		deferred end

	merge_right (other: like Current)
		require extendible: extendible; not_after: not after; not_current: other /= Current
		deferred end

	remove_left
		require left_exists: index > 1
		deferred end

	remove_right
		require right_exists: index < count
		deferred end

end
