deferred class DYNAMIC_LIST [G]

inherit
	LIST [G]
	DYNAMIC_CHAIN [G]

end
