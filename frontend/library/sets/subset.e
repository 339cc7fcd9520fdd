deferred class SUBSET [G]

inherit
	SET [G]

feature -- Comparison

	is_subset alias "⊆" (other: SUBSET [G]): BOOLEAN
		require same_rule: object_comparison = other.object_comparison
		do Result := count_also_in (other) = count end

	is_superset alias "⊇" (other: SUBSET [G]): BOOLEAN
		require same_rule: object_comparison = other.object_comparison
		do Result := other.is_subset (Current) end

	disjoint (other: SUBSET [G]): BOOLEAN
		require same_rule: object_comparison = other.object_comparison
		do Result := count_also_in (other) = 0 end

feature -- Change

	merge (other: CONTAINER [G])
		require same_rule: object_comparison = other.object_comparison
		do fill (other) end

	intersect (other: SUBSET [G])
		require same_rule: object_comparison = other.object_comparison
		local
			c: ITERATION_CURSOR [G]
		do
			from c := twin.new_cursor until c.after loop
				if not other.has (c.item) then prune (c.item) end
				c.forth
			end
		end

	subtract (other: SUBSET [G])
		require same_rule: object_comparison = other.object_comparison
		local
			c: ITERATION_CURSOR [G]
		do
			from c := other.twin.new_cursor until c.after loop
				prune (c.item)
				c.forth
			end
		end

	symdif (other: SUBSET [G])
		require same_rule: object_comparison = other.object_comparison
		local
			c: ITERATION_CURSOR [G]
		do
			from c := other.twin.new_cursor until c.after loop
				if has (c.item) then prune (c.item) else extend (c.item) end
				c.forth
			end
		end

feature {NONE}

	count_also_in (other: SUBSET [G]): INTEGER_32
		local
			c: ITERATION_CURSOR [G]
		do
			from c := new_cursor until c.after loop
				if other.has (c.item) then Result := Result + 1 end
				c.forth
			end
		end

end
