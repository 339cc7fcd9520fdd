class ACCOUNT

feature

	balance: INTEGER

	set_balance (value: INTEGER)
		do
			balance := value
		end

end
