class CUSTOMER

create
	make

feature

	id: INTEGER

	shop: separate SHOP

	make (an_id: INTEGER; a_shop: separate SHOP)
		do
			id := an_id
			shop := a_shop
		end

	visit
		do
			if sits_down (shop) then
				pay (shop)
			else
				print ("Customer " + id.out + " finds no chair.%N")
			end
			separate shop as s do
				s.see_off
			end
		end

	sits_down (s: separate SHOP): BOOLEAN
		do
			Result := s.has_free_chair
			if Result then
				s.seat (id)
			end
		end

	pay (s: separate SHOP)
		require
			s.served = id
		do
			s.take_payment
		end

end
