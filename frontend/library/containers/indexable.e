deferred class INDEXABLE [G, H]

inherit
	BAG [G] rename put as bag_put end
	READABLE_INDEXABLE [G] redefine item end

feature

	item alias "[]" (i: INTEGER_32): G assign put
		deferred end

	put (v: G; i: INTEGER_32)
		require valid_key: valid_index (i)
		deferred end

end
