class CUSTOMER

create
	make

feature

	account: separate ACCOUNT

	make (an_account: separate ACCOUNT)
		do
			account := an_account
		end

	buy (price: INTEGER)
			-- The account is released between the look and the payment.
		do
			if can_afford (account, price) then
				pay (account, price)
			end
		end

	can_afford (a: separate ACCOUNT; price: INTEGER): BOOLEAN
		do
			Result := a.balance >= price
		end

	pay (a: separate ACCOUNT; price: INTEGER)
		do
			a.withdraw (price)
		end

end
