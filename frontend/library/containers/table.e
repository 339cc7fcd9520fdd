deferred class TABLE [G, H]

inherit
	BAG [G] rename put as bag_put end

feature

	item alias "[]" (k: H): G assign force
		require valid_key: valid_key (k)
		deferred end

	valid_key (k: H): BOOLEAN
		deferred end

	put (v: G; k: H)
		require valid_key: valid_key (k)
		deferred end

	force (v: G; k: H)
		require valid_key: valid_key (k)
		deferred end

end
