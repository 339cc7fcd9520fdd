class
	WRITER

feature

	post (box: separate BOX; draft, letter: separate LETTER)
			-- The draft is in the box only while the box is reserved, so nobody else sees it there.
		do
			box.put (draft)
			box.put (letter)
		end

end
