-- Each number is any value below `modulus`, whatever the seed. Commands draw, so `item` is stable.
class RANDOM

inherit
	ITERATION_CURSOR [INTEGER_32]
	ITERABLE [INTEGER_32]

create
	make, set_seed

feature -- Commands

	make
		do
			seed := default_seed
			start
		end

	set_seed (s: INTEGER_32)
		require non_negative: s >= 0
		do
			seed := s
			drawn_number := any_random_number
		end

	start
		do
			index := 1
			drawn_number := any_random_number
		end

	forth
		do
			index := index + 1
			drawn_number := any_random_number
		end

feature -- Access

	seed, index: INTEGER_32

	item: INTEGER_32
		do Result := drawn_number end

	real_item: REAL_32
		do Result := real_fraction (drawn_number) end

	double_item: REAL_64
		do Result := drawn_number / modulus end

	i_th (i: INTEGER_32): INTEGER_32
		require positive_argument: i > 0
		do Result := if i = index then drawn_number else any_random_number end end

	real_i_th (i: INTEGER_32): REAL_32
		do Result := real_fraction (i_th (i)) end

	double_i_th (i: INTEGER_32): REAL_64
		do Result := i_th (i) / modulus end

	next_random (n: INTEGER_32): INTEGER_32
			-- A function of `n` alone, so it is computed, not drawn.
		require in_range: n < modulus and n >= 0
		do Result := ((multiplier.as_integer_64 * n + increment) \\ modulus).as_integer_32 end

	has (n: INTEGER_32): BOOLEAN
		do Result := 0 <= n and n < modulus end

	new_cursor: RANDOM
		do
			create Result.set_seed (seed)
			Result.start
		end

	after: BOOLEAN = False
	off: BOOLEAN = False
	exhausted: BOOLEAN = False
	readable: BOOLEAN = True

	default_seed: INTEGER_32 do Result := 123457 end
	modulus: INTEGER_32 do Result := 2147483647 end
	multiplier: INTEGER_32 do Result := 16807 end
	increment: INTEGER_32 do Result := 0 end

feature {NONE}

	drawn_number: INTEGER_32

	any_random_number: INTEGER_32
		do
			assume_any_random_number
			Result := random_input
		end

	random_input: INTEGER_32
		external "input" alias "random 0 2147483646" end

	assume_any_random_number
		external "assume" alias "a RANDOM gives any numbers, not those of its seed" end

	real_fraction (n: INTEGER_32): REAL_32
			-- The top 24 bits, which a REAL_32 holds exactly: rounding could reach 1.
		do Result := ((n // 128) / 16777216).truncated_to_real end

end
