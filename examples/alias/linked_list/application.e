class
	APPLICATION

create
	make

feature

	x0, x1, x2, x3, x4: NODE

	make
			-- Links five nodes: x4, x3, x2, x1, x0.
		do
			create x0
			create x1
			x1.set_next (x0)
			create x2
			x2.set_next (x1)
			create x3
			x3.set_next (x2)
			create x4
			x4.set_next (x3)
		end

end
