class TIME_DURATION

inherit
	COMPARABLE

create
	make, make_fine, make_by_seconds, make_by_fine_seconds, make_by_milliseconds

feature -- Creation

	make (h, m, s: INTEGER_32) do make_by_seconds ((h * 60 + m) * 60 + s) end
	make_by_seconds (s: INTEGER_32) do milliseconds := s.as_integer_64 * 1000 end
	make_by_fine_seconds (s: REAL_64) do milliseconds := (s * 1000).rounded_real_64.truncated_to_integer_64 end
	make_by_milliseconds (n: INTEGER_64) do milliseconds := n end

feature -- Access

	milliseconds: INTEGER_64

	seconds_count: INTEGER_32 do Result := (milliseconds // 1000).as_integer_32 end
	fine_seconds_count: REAL_64 do Result := milliseconds / 1000 end
	hour: INTEGER_32 do Result := seconds_count // 3600 end
	minute: INTEGER_32 do Result := seconds_count // 60 \\ 60 end
	second: INTEGER_32 do Result := seconds_count \\ 60 end
	milli_second: INTEGER_32 do Result := (milliseconds \\ 1000).as_integer_32 end
	fine_second: REAL_64 do Result := (milliseconds \\ 60000) / 1000 end
	fractional_second: REAL_64 do Result := milli_second / 1000 end

	is_less alias "<" (other: like Current): BOOLEAN
		do Result := milliseconds < other.milliseconds end

	plus alias "+" (other: like Current): like Current
		do create Result.make_by_milliseconds (milliseconds + other.milliseconds) end

	minus alias "-" (other: like Current): like Current
		do create Result.make_by_milliseconds (milliseconds - other.milliseconds) end

	zero: like Current do create Result.make_by_milliseconds (0) end
	opposite alias "-": like Current do create Result.make_by_milliseconds (-milliseconds) end
	is_positive: BOOLEAN do Result := milliseconds > 0 end
	is_negative: BOOLEAN do Result := milliseconds < 0 end
	is_zero: BOOLEAN do Result := milliseconds = 0 end

	make_fine (h, m: INTEGER_32; s: REAL_64) do make (h, m, 0); fine_second_add (s) end
	second_add (s: INTEGER_32) do milliseconds := milliseconds + s.as_integer_64 * 1000 end
	minute_add (m: INTEGER_32) do second_add (m * 60) end
	hour_add (h: INTEGER_32) do second_add (h * 3600) end
	fine_second_add (s: REAL_64) do milliseconds := milliseconds + (s * 1000).rounded_real_64.truncated_to_integer_64 end

end
