class ACCOUNT

create
	make

feature

	balance: INTEGER

	make (a_balance: INTEGER)
		do
			balance := a_balance
		end

	withdraw (amount: INTEGER)
		do
			balance := balance - amount
		ensure
			balance = old balance - amount
		end

invariant
	never_overdrawn: balance >= 0

end
