deferred class SORTED_LIST [G -> COMPARABLE]

inherit
	LIST [G]

feature

	min: G
		require not_empty: not is_empty
		do Result := first end

	max: G
		require not_empty: not is_empty
		do Result := last end

	median: G
		require not_empty: not is_empty
		do Result := i_th ((count + 1) // 2) end

	sorted: BOOLEAN
		local
			i: INTEGER_32
		do
			Result := True
			from i := 2 until i > count loop
				Result := Result and then i_th (i - 1) <= i_th (i)
				i := i + 1
			end
		end

	search_after (v: G)
			-- Moves to the first item that is not less than `v`.
		do from start until after or else v <= item loop forth end end

	search_before (v: G)
			-- Moves to the last item that is not greater than `v`.
		do from finish until before or else item <= v loop back end end

end
