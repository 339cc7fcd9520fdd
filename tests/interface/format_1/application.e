class APPLICATION
	-- Two tellers move money between two accounts. A negative amount turns the second transfer round.

create
	make

feature

	make
		local
			savings, checking: separate ACCOUNT
			one, two: separate TELLER
			amount: INTEGER
		do
			create savings
			create checking
			io.read_integer
			amount := io.last_integer
			create one.make (savings, checking, 10)
			if amount >= 0 then
				create two.make (savings, checking, amount)
			else
				create two.make (checking, savings, - amount)
			end
			launch (one, two)
		end

	launch (one, two: separate TELLER)
		do
			one.transfer
			two.transfer
		end

end
