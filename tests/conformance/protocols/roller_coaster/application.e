-- A roller coaster. The car runs only when it is full, and nobody boards until all riders have left.
class APPLICATION

create
	make

feature

	carloads: INTEGER = 2

	seats: INTEGER = 2

	make
		local
			platform: separate STATION
			car: separate CAR
			passenger: separate PASSENGER
		do
			create platform.make (seats)
			create car.make (platform)
			separate car as c do
				c.operate (carloads)
			end
			across 1 |..| (carloads * seats) as i loop
				create passenger.make (i.item, platform)
				separate passenger as p do
					p.ride
				end
			end
		end

end
