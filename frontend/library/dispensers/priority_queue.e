deferred class PRIORITY_QUEUE [G -> PART_COMPARABLE]

inherit
	DISPENSER [G]

end
