-- What integers and reals share.
deferred class NUMERIC_VALUE

inherit
	ORDERED_VALUE
	NUMERIC undefine is_equal, out end

feature

	zero: like Current
		do Result := 0 end

	one: like Current
		do Result := 1 end

	sign: INTEGER_32
		do Result := three_way_comparison (zero) end

	abs: like Current
		do Result := if Current < zero then zero - Current else Current end end

	divisible (other: like Current): BOOLEAN
		do Result := other /= zero end

	plus alias "+" (other: like Current): like Current
		external "operator" alias "add" end

	minus alias "-" alias "−" (other: like Current): like Current
		external "operator" alias "sub" end

	product alias "*" alias "×" (other: like Current): like Current
		external "operator" alias "mul" end

	identity alias "+": like Current
		do Result := Current end

	opposite alias "-" alias "−": like Current
		do Result := zero - Current end

end
