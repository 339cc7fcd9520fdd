deferred class STACK [G]

inherit
	DISPENSER [G] redefine fill end

feature

	fill (other: CONTAINER [G])
			-- Pushes the items from the last to the first, so that the first is on top.
		local
			items: ARRAYED_LIST [G]
		do
			create items.make_from_iterable (other.linear_representation)
			from items.finish until items.before or else not extendible loop
				extend (items.item)
				items.back
			end
		end

end
