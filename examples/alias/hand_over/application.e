class
	APPLICATION

create
	make

feature

	draft, letter: separate LETTER

	seen: detachable separate LETTER

	make
			-- Looks into a box that a writer fills at the same time.
		local
			box: separate BOX
			writer: separate WRITER
		do
			create draft
			create letter
			create box
			create writer
			separate writer as w do
				w.post (box, draft, letter)
			end
			separate box as b do
				seen := b.item
			end
		end

end
