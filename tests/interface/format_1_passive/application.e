class APPLICATION

create
	make

feature

	make
		local
			first, second: separate TANK
			third: separate TANK
		do
			create <NONE> first
			create <NONE> second
			create third
			look (second, third, first)
			await (first, second)
		end

	look (a, b, c: separate TANK)
		do
			print (a.level + b.level + c.level)
		end

	await (a, b: separate TANK)
		require
			a.level + b.level > 0
		do
		end

end
