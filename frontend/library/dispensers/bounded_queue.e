class BOUNDED_QUEUE [G]

inherit
	ARRAYED_QUEUE [G] redefine extendible, extend, put, force end

create
	make

feature

	extendible: BOOLEAN
		do Result := sequence_value.count /= capacity end

	extend, put, force (v: G)
			-- Never writes `capacity`, which so stays a constant.
		do sequence_value := sequence_value.inserted (sequence_value.count + 1, v) end

end
