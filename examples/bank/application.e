class APPLICATION
	-- Two customers share an account that covers only one of their purchases.

create
	make

feature

	make
		local
			account: separate ACCOUNT
			ann, bob: separate CUSTOMER
		do
			create account.make (100)
			create ann.make (account)
			create bob.make (account)
			launch (ann, bob)
		end

	launch (ann, bob: separate CUSTOMER)
		do
			ann.buy (70)
			bob.buy (60)
		end

end
