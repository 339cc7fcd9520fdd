class PHILOSOPHER

create
	make

feature

	left, right: separate FORK

	make (a_left, a_right: separate FORK)
		do
			left := a_left
			right := a_right
		end

	live (rounds: INTEGER)
		local
			i: INTEGER
		do
			from i := 1 until i > rounds loop
				pick_two (left, right)
				i := i + 1
			end
		end

	pick_two (a, b: separate FORK)
			-- Eat.
		do
			a.use
			b.use
		end

end
