class BOARD

create
	make

feature

	jobs: ARRAYED_QUEUE [INTEGER]

	make
		do
			create jobs.make (1)
			jobs.extend (1)
		end

	has_job: BOOLEAN
		do
			Result := not jobs.is_empty
		end

	finish_job
		do
			jobs.remove
		end

end
