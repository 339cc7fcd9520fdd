class
	NODE

feature

	next: detachable NODE

	set_next (n: NODE)
		do
			next := n
		end

	last: NODE
			-- The node at the end of the list that starts here.
		do
			from
				Result := Current
			until
				not attached Result.next as following
			loop
				Result := following
			end
		end

end
