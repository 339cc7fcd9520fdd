deferred class LINEAR [G]

inherit
	TRAVERSABLE [G]

feature

	index: INTEGER_32
		deferred end

	after: BOOLEAN
		deferred end

	off: BOOLEAN
		do Result := is_empty or else after end

	exhausted: BOOLEAN
		do Result := off end

	item_for_iteration: G
		do Result := item end

	finish
		deferred end

	forth
		require not_after: not after
		deferred end

	has (v: G): BOOLEAN
		do Result := occurrences (v) > 0 end

	occurrences (v: G): INTEGER_32
		local
			c: like new_cursor
		do
			from c := new_cursor until c.after loop
				if (if object_comparison then c.item ~ v else c.item = v end) then Result := Result + 1 end
				c.forth
			end
		end

	index_of (v: G; i: INTEGER_32): INTEGER_32
			-- The position of the `i`-th occurrence of `v`, or 0.
		require positive_occurrences: i > 0
		local
			c: like new_cursor
			position, seen: INTEGER_32
		do
			from c := new_cursor until c.after loop
				position := position + 1
				if seen < i and then (if object_comparison then c.item ~ v else c.item = v end) then
					seen := seen + 1
					if seen = i then Result := position end
				end
				c.forth
			end
		end

	search (v: G)
		do from until exhausted or else (if object_comparison then item ~ v else item = v end) loop forth end end

	linear_representation: LINEAR [G]
		do Result := Current end

end
