class BUFFER

create
	make

feature

	capacity, count: INTEGER

	make (a_capacity: INTEGER)
		do
			capacity := a_capacity
		end

	put
		do
			count := count + 1
		end

	remove
		do
			count := count - 1
		end

end
