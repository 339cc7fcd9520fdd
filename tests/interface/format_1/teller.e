class TELLER

create
	make

feature

	source, target: separate ACCOUNT

	amount: INTEGER

	make (a_source, a_target: separate ACCOUNT; an_amount: INTEGER)
		do
			source := a_source
			target := a_target
			amount := an_amount
		end

	transfer
		do
			separate source as s do
				s.set_balance (s.balance - amount)
				separate target as t do
					t.set_balance (t.balance + amount)
				end
			end
		end

end
