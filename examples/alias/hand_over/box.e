class
	BOX

feature

	item: detachable separate LETTER

	put (letter: separate LETTER)
		do
			item := letter
		end

end
