class STAGE

create
	make

feature

	input, output: separate CHANNEL [INTEGER]

	value: INTEGER

	is_done: BOOLEAN

	make (an_input, an_output: separate CHANNEL [INTEGER])
		do
			input := an_input
			output := an_output
		end

	run
		do
			from
				receive (input)
			until
				is_done
			loop
				send (output)
				receive (input)
			end
			separate output as o do
				o.close
			end
		end

	receive (channel: separate CHANNEL [INTEGER])
		require
			channel.is_closed or not channel.is_empty
		do
			is_done := channel.is_empty
			if not is_done then
				value := channel.item
				channel.remove
			end
		end

	send (channel: separate CHANNEL [INTEGER])
		require
			not channel.is_full
		do
			channel.put (2 * value)
		end

end
