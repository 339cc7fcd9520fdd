-- A capacity that is only a number: programs read it, and `full`, to bound a buffer.
deferred class GROWING_CAPACITY [G]

inherit
	RESIZABLE [G]

feature

	capacity: INTEGER_32

	grow (i: INTEGER_32)
		do if i > capacity then capacity := i end end

	trim
		do capacity := count end

end
