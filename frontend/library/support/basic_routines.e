class BASIC_ROUTINES

feature

	charconv (i: INTEGER_32): CHARACTER_8 do Result := i.to_character_8 end
	abs (n: INTEGER_32): INTEGER_32 do Result := n.abs end
	sign (n: INTEGER_32): INTEGER_32 do Result := n.sign end
	rsign (r: REAL_32): INTEGER_32 do Result := r.sign end

	bottom_int_div (n1, n2: INTEGER_32): INTEGER_32
			-- The quotient, rounded down.
		do Result := n1 // n2 - (n1 \\ n2 /= 0 and (n1 < 0) /= (n2 < 0)).to_integer end

	up_int_div (n1, n2: INTEGER_32): INTEGER_32
			-- The quotient, rounded up.
		do Result := bottom_int_div (n1, n2) + (n1 \\ n2 /= 0).to_integer end

end
