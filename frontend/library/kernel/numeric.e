deferred class NUMERIC

feature

	one: like Current
		deferred end

	zero: like Current
		deferred end

	divisible (other: like Current): BOOLEAN
		deferred end

	plus alias "+" (other: like Current): like Current
		deferred end

	minus alias "-" alias "−" (other: like Current): like Current
		deferred end

	product alias "*" alias "×" (other: like Current): like Current
		deferred end

	quotient alias "/" alias "÷" (other: like Current): like Current
		require good_divisor: divisible (other)
		deferred end

	identity alias "+": like Current
		deferred end

	opposite alias "-" alias "−": like Current
		deferred end

end
