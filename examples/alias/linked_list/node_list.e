class
	NODE_LIST

feature

	first, active: detachable NODE

	count: INTEGER

	remove
			-- Take `active` out of the list.
		local
			previous: detachable NODE
		do
			if attached active as removed and then attached removed.next as following then
				if removed = first then
					first := following
				else
					from
						previous := first
					until
						previous = Void or else previous.next = removed
					loop
						previous := previous.next
					end
					if previous /= Void then
						previous.set_next (following)
					end
				end
				active := following
				count := count - 1
			end
		end

end
