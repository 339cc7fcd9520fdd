class BARBER

create
	make

feature

	shop: separate SHOP

	is_done: BOOLEAN

	make (a_shop: separate SHOP)
		do
			shop := a_shop
		end

	work
		do
			from until is_done loop
				cut_hair (shop)
			end
		end

	cut_hair (s: separate SHOP)
		require
			s.is_closed or s.has_customer
		do
			if s.is_closed then
				is_done := True
			else
				s.serve_next
			end
		end

end
