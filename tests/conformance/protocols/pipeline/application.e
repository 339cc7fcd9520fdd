-- A pipeline of bounded queues. Each stage doubles what it gets, and closes its output when its input is used up.
class APPLICATION

create
	make

feature

	stages: INTEGER = 2

	items: INTEGER = 3

	capacity: INTEGER = 2

	make
		local
			input, output: separate CHANNEL [INTEGER]
			source: separate SOURCE
			stage: separate STAGE
		do
			create output.make (capacity)
			create source.make (output)
			separate source as s do
				s.emit (items)
			end
			across 1 |..| stages as i loop
				input := output
				create output.make (capacity)
				create stage.make (input, output)
				separate stage as s do
					s.run
				end
			end
			across 1 |..| items as i loop
				print (next (output).out + "%N")
			end
		end

	next (channel: separate CHANNEL [INTEGER]): INTEGER
		require
			not channel.is_empty
		do
			Result := channel.item
			channel.remove
		end

end
