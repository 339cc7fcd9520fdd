class FORK

feature

	uses: INTEGER

	use
		do
			uses := uses + 1
		end

end
