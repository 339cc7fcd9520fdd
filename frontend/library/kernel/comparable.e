deferred class COMPARABLE

inherit
	PART_COMPARABLE redefine is_less_equal, is_equal end

feature

	is_less_equal alias "<=" (other: like Current): BOOLEAN
		do Result := not (other < Current) end

	is_equal (other: like Current): BOOLEAN
		do Result := not (Current < other) and then not (other < Current) end

	three_way_comparison alias "⋚" (other: like Current): INTEGER_32
		do Result := if Current < other then -1 elseif other < Current then 1 else 0 end end

	max (other: like Current): like Current
		do Result := if Current < other then other else Current end end

	min (other: like Current): like Current
		do Result := if other < Current then other else Current end end

end
