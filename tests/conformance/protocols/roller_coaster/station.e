class STATION

create
	make

feature

	seats, riders: INTEGER

	is_loading, is_unloading: BOOLEAN

	make (some_seats: INTEGER)
		do
			seats := some_seats
		end

	load
		do
			is_unloading := False
			is_loading := True
		end

	depart
		do
			is_loading := False
		end

	unload
		do
			is_unloading := True
		end

	board
		do
			riders := riders + 1
		end

	unboard
		do
			riders := riders - 1
		end

end
