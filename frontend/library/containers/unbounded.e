deferred class UNBOUNDED [G]

inherit
	FINITE [G]

end
