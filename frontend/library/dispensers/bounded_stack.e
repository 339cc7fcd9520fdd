class BOUNDED_STACK [G]

inherit
	ARRAYED_STACK [G] redefine extendible, extend, put, force end

create
	make

feature

	extendible: BOOLEAN
		do Result := sequence_value.count /= capacity end

	extend, put, force (v: G)
			-- Never writes `capacity`, which so stays a constant.
		do sequence_value := sequence_value.inserted (1, v) end

end
