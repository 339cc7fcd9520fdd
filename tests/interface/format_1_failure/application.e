class APPLICATION

create
	make

feature

	make
		local
			meter: separate METER
			choice: INTEGER
		do
			create meter
			io.read_integer
			choice := io.last_integer
			separate meter as m do
				if choice = 1 then
					m.split (0)
				elseif choice = 2 then
					m.halve (0)
					print (m.value)
				else
					print (1 // (choice - 3))
				end
			end
		end

end
