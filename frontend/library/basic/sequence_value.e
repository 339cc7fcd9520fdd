-- An immutable sequence: what a container holds. Indexes count from 1, and the caller checks them.
expanded class SEQUENCE_VALUE [G]

feature

	count: INTEGER_32
		external "operator" alias "count" end

	item alias "[]" (i: INTEGER_32): G
		external "operator" alias "item" end

	replaced (i: INTEGER_32; v: G): SEQUENCE_VALUE [G]
		external "operator" alias "put" end

	inserted (i: INTEGER_32; v: G): SEQUENCE_VALUE [G]
		external "operator" alias "insert" end

	removed (i: INTEGER_32): SEQUENCE_VALUE [G]
		external "operator" alias "remove" end

	resized (n: INTEGER_32; filler: G): SEQUENCE_VALUE [G]
		external "operator" alias "resize" end

	sought (start, v: INTEGER_32): INTEGER_32
			-- An index from `start` on, up to `count + 1`, such that `v` is none of the items passed over.
		external "operator" alias "seek" end

	emptied: SEQUENCE_VALUE [G]
		do end

	index_of (v: G; start: INTEGER_32; by_object: BOOLEAN): INTEGER_32
			-- The first position of `v` from `start` on, or 0. The loop does not leave early, so that
			-- the bound does not cut it when the count is known and the items are not.
		local
			i: INTEGER_32
		do
			from i := 1 until i > count loop
				if Result = 0 and i >= start and then (if by_object then item (i) ~ v else item (i) = v end) then
					Result := i
				end
				i := i + 1
			end
		end

	occurrences (v: G; by_object: BOOLEAN): INTEGER_32
		local
			i: INTEGER_32
		do
			from i := 1 until i > count loop
				if (if by_object then item (i) ~ v else item (i) = v end) then Result := Result + 1 end
				i := i + 1
			end
		end

	same_items (other: SEQUENCE_VALUE [G]; by_object: BOOLEAN): BOOLEAN
		local
			i: INTEGER_32
		do
			Result := count = other.count
			from i := 1 until i > count loop
				Result := Result and then (if by_object then item (i) ~ other [i] else item (i) = other [i] end)
				i := i + 1
			end
		end

	without (v: G; by_object: BOOLEAN): SEQUENCE_VALUE [G]
		local
			i: INTEGER_32
		do
			from i := 1 until i > count loop
				if not (if by_object then item (i) ~ v else item (i) = v end) then
					Result := Result.inserted (Result.count + 1, item (i))
				end
				i := i + 1
			end
		end

	reversed: SEQUENCE_VALUE [G]
		local
			i: INTEGER_32
		do
			from i := 1 until i > count loop
				Result := Result.inserted (1, item (i))
				i := i + 1
			end
		end

	head (n: INTEGER_32): SEQUENCE_VALUE [G]
			-- The first `n` items, which exist.
		do if n > 0 then Result := resized (n, item (1)) end end

	padded (in_front, behind: INTEGER_32; filler: G): SEQUENCE_VALUE [G]
		do Result := resized (count + behind, filler).spliced (1, emptied.resized (in_front, filler)) end

	slice (first, last: INTEGER_32): SEQUENCE_VALUE [G]
		local
			i: INTEGER_32
		do
			from i := first until i > last loop
				Result := Result.inserted (Result.count + 1, item (i))
				i := i + 1
			end
		end

	spliced (position: INTEGER_32; other: SEQUENCE_VALUE [G]): SEQUENCE_VALUE [G]
			-- With the items of `other` inserted, the first of them at `position`.
		local
			i: INTEGER_32
		do
			Result := Current
			from i := 1 until i > other.count loop
				Result := Result.inserted (position + i - 1, other [i])
				i := i + 1
			end
		end

	overwritten (position: INTEGER_32; other: SEQUENCE_VALUE [G]): SEQUENCE_VALUE [G]
			-- With the items of `other` from `position` on. Grows where they reach beyond the end.
		local
			i, j: INTEGER_32
		do
			Result := Current
			from i := 1 until i > other.count loop
				j := position + i - 1
				Result := if j > Result.count then Result.inserted (j, other [i])
					else Result.replaced (j, other [i]) end
				i := i + 1
			end
		end

end
