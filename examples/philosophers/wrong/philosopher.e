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
				pick_in_turn (left)
				i := i + 1
			end
		end

	pick_in_turn (f: separate FORK)
			-- Holding `f', reach for the other fork.
		do
			pick_two (f, right)
		end

	pick_two (a, b: separate FORK)
			-- Eat.
		do
			a.use
			b.use
		end

end
