deferred class BAG [G]

inherit
	COLLECTION [G]

feature

	occurrences (v: G): INTEGER_32
		deferred end

end
