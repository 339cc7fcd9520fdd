class FIXED_LIST [G]

inherit
	ARRAYED_LIST [G] redefine extendible, resizable, make_from_iterable end

create
	make, make_filled, make_from_iterable

feature

	make_from_iterable (other: ITERABLE [G])
		do
			capacity := {INTEGER_32}.max_value
			Precursor (other)
		end

	extendible: BOOLEAN
		do Result := count < capacity end

	resizable: BOOLEAN = False

end
