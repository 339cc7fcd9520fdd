class APPLICATION
	-- A producer and a consumer share a bounded buffer. The consumer expects one item too many.

create
	make

feature

	produced: INTEGER = 3

	consumed: INTEGER = 4

	make
		local
			buffer: separate BUFFER
			producer: separate PRODUCER
			consumer: separate CONSUMER
		do
			create buffer.make (2)
			create producer.make (buffer)
			create consumer.make (buffer)
			launch (producer, consumer)
		end

	launch (producer: separate PRODUCER; consumer: separate CONSUMER)
		do
			producer.produce (produced)
			consumer.consume (consumed)
		end

end
