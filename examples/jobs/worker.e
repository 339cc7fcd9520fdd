class WORKER

create
	make

feature

	board: separate BOARD

	make (a_board: separate BOARD)
		do
			board := a_board
		end

	work
			-- Another worker can take the job between the two blocks.
		local
			found: BOOLEAN
		do
			separate board as b do
				found := b.has_job
			end
			if found then
				separate board as b do
					b.finish_job
				end
			end
		end

end
