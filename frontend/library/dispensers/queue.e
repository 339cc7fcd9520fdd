deferred class QUEUE [G]

inherit
	DISPENSER [G]

end
