class SHOP

create
	make

feature

	chairs, expected: INTEGER

	waiting: LINKED_QUEUE [INTEGER]

	served: INTEGER
			-- The customer whose hair has been cut and who has not paid, or 0.

	make (some_chairs, customers: INTEGER)
		do
			chairs := some_chairs
			expected := customers
			create waiting.make
		end

	has_free_chair: BOOLEAN
		do
			Result := waiting.count < chairs
		end

	has_customer: BOOLEAN
		do
			Result := not waiting.is_empty
		end

	is_closed: BOOLEAN
		do
			Result := expected = 0
		end

	seat (id: INTEGER)
		do
			waiting.extend (id)
		end

	serve_next
		do
			served := waiting.item
			waiting.remove
		end

	take_payment
		do
			served := 0
		end

	see_off
		do
			expected := expected - 1
		end

end
