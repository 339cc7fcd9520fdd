class CHANNEL [G]

create
	make

feature

	capacity: INTEGER

	is_closed: BOOLEAN

	make (a_capacity: INTEGER)
		do
			capacity := a_capacity
			create items.make (a_capacity)
		end

	is_empty: BOOLEAN
		do
			Result := items.is_empty
		end

	is_full: BOOLEAN
		do
			Result := items.count >= capacity
		end

	item: G
		do
			Result := items.item
		end

	put (value: G)
		do
			items.extend (value)
		end

	remove
		do
			items.remove
		end

	close
		do
			is_closed := True
		end

feature {NONE}

	items: ARRAYED_QUEUE [G]

end
