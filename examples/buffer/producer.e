class PRODUCER

create
	make

feature

	buffer: separate BUFFER

	make (a_buffer: separate BUFFER)
		do
			buffer := a_buffer
		end

	produce (items: INTEGER)
		local
			i: INTEGER
		do
			from i := 1 until i > items loop
				store (buffer)
				i := i + 1
			end
		end

	store (b: separate BUFFER)
		require
			b.count < b.capacity
		do
			b.put
		end

end
