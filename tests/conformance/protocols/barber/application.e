-- The sleeping barber. Customers sit down in order, or leave if no chair is free. The last one out closes the shop.
class APPLICATION

create
	make

feature

	customers: INTEGER = 4

	chairs: INTEGER = 2

	make
		local
			shop: separate SHOP
			barber: separate BARBER
			customer: separate CUSTOMER
		do
			create shop.make (chairs, customers)
			create barber.make (shop)
			separate barber as b do
				b.work
			end
			across 1 |..| customers as i loop
				create customer.make (i.item, shop)
				separate customer as c do
					c.visit
				end
			end
		end

end
