class CAR

create
	make

feature

	station: separate STATION

	make (a_station: separate STATION)
		do
			station := a_station
		end

	operate (runs: INTEGER)
		do
			across 1 |..| runs as run loop
				load (station)
				depart (station)
				print ("Run " + run.item.out + "%N")
				separate station as s do
					s.unload
				end
			end
		end

	load (s: separate STATION)
		require
			s.riders < s.seats
		do
			s.load
		end

	depart (s: separate STATION)
		require
			s.riders = s.seats
		do
			s.depart
		end

end
