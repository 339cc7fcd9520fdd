class SOURCE

create
	make

feature

	output: separate CHANNEL [INTEGER]

	make (an_output: separate CHANNEL [INTEGER])
		do
			output := an_output
		end

	emit (count: INTEGER)
		do
			across 1 |..| count as i loop
				send (output, i.item)
			end
			separate output as o do
				o.close
			end
		end

	send (channel: separate CHANNEL [INTEGER]; value: INTEGER)
		require
			not channel.is_full
		do
			channel.put (value)
		end

end
