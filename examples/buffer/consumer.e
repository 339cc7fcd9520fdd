class CONSUMER

create
	make

feature

	buffer: separate BUFFER

	make (a_buffer: separate BUFFER)
		do
			buffer := a_buffer
		end

	consume (items: INTEGER)
		local
			i: INTEGER
		do
			from i := 1 until i > items loop
				take (buffer)
				print ("consumed item " + i.out + "%N")
				i := i + 1
			end
		end

	take (b: separate BUFFER)
		require
			b.count > 0
		do
			b.remove
		end

end
