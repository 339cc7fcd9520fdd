class PASSENGER

create
	make

feature

	id: INTEGER

	station: separate STATION

	make (an_id: INTEGER; a_station: separate STATION)
		do
			id := an_id
			station := a_station
		end

	ride
		do
			board (station)
			print ("Passenger " + id.out + " rides.%N")
			unboard (station)
		end

	board (s: separate STATION)
		require
			s.is_loading and s.riders < s.seats
		do
			s.board
		end

	unboard (s: separate STATION)
		require
			s.is_unloading
		do
			s.unboard
		end

end
