class APPLICATION
	-- A round table with a fork between each two philosophers.

create
	make

feature

	count: INTEGER = 2
			-- Philosophers, and forks.

	rounds: INTEGER = 1
			-- Meals for each philosopher.

	make
		local
			first, left, right: separate FORK
			philosopher: separate PHILOSOPHER
			i: INTEGER
		do
			create first
			left := first
			from i := 1 until i > count loop
				if i < count then
					create right
				else
					right := first
				end
				create philosopher.make (left, right)
				launch (philosopher)
				left := right
				i := i + 1
			end
		end

	launch (philosopher: separate PHILOSOPHER)
		do
			philosopher.live (rounds)
		end

end
