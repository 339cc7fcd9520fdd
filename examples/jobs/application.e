class APPLICATION
	-- Two workers, and a board with one job on it.

create
	make

feature

	make
		local
			board: separate BOARD
			one, two: separate WORKER
		do
			create board.make
			create one.make (board)
			create two.make (board)
			launch (one, two)
		end

	launch (one, two: separate WORKER)
		do
			one.work
			two.work
		end

end
