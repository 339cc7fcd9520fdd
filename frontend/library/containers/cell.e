class CELL [G]

create
	put

feature

	item: G

	put, replace (v: like item)
		do item := v end

end
