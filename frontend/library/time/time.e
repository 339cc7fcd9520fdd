class TIME

inherit
	COMPARABLE redefine out end

create
	make, make_fine, make_now, make_now_utc, make_by_seconds, make_by_fine_seconds, make_in_any_state,
	make_from_string, make_from_string_default

feature -- Creation

	make (h, m, s: INTEGER_32)
		do make_fine (h, m, s) end

	make_fine (h, m: INTEGER_32; s: REAL_64)
		require correct_time: 0 <= h and h < 24 and 0 <= m and m < 60 and 0 <= s and s < 60
		do milliseconds_of_day := (h * 60 + m) * 60000 + (s * 1000).rounded.min (59999) end

	make_by_seconds (sec: INTEGER_32)
		require s_large_enough: sec >= 0; s_small_enough: sec < 86400
		do milliseconds_of_day := sec * 1000 end

	make_by_fine_seconds (sec: REAL_64)
		require s_large_enough: sec >= 0; s_small_enough: sec < 86400
		do milliseconds_of_day := (sec * 1000).rounded.min (86399999) end

	make_now, make_now_utc
		do milliseconds_of_day := any_time_of_day end

	make_from_string (s, code: READABLE_STRING_GENERAL) do make_from_string_default (s) end
	make_from_string_default (s: READABLE_STRING_GENERAL) do assume_any_parsed; make_in_any_state end

feature -- Access

	milliseconds_of_day: INTEGER_32

	hour: INTEGER_32 do Result := milliseconds_of_day // 3600000 end
	minute: INTEGER_32 do Result := milliseconds_of_day // 60000 \\ 60 end
	second: INTEGER_32 do Result := milliseconds_of_day // 1000 \\ 60 end
	milli_second: INTEGER_32 do Result := milliseconds_of_day \\ 1000 end
	micro_second, nano_second: INTEGER_32 do Result := 0 end
	fine_second: REAL_64 do Result := (milliseconds_of_day \\ 60000) / 1000 end
	fractional_second: REAL_64 do Result := milli_second / 1000 end
	seconds: INTEGER_32 do Result := milliseconds_of_day // 1000 end
	fine_seconds: REAL_64 do Result := milliseconds_of_day / 1000 end
	compact_time: INTEGER_32 do Result := (hour * 256 + minute) * 256 + second end

	is_less alias "<" (other: like Current): BOOLEAN
		do Result := milliseconds_of_day < other.milliseconds_of_day end

	duration: TIME_DURATION
		do create Result.make_by_milliseconds (milliseconds_of_day) end

	relative_duration (other: like Current): TIME_DURATION
		do create Result.make_by_milliseconds (milliseconds_of_day - other.milliseconds_of_day) end

	out: STRING_8
		do
			Result := ((hour + 11) \\ 12 + 1).out + ":" + (100 + minute).out.tail (2)
				+ ":" + (100 + second).out.tail (2) + "." + (1000 + milli_second).out.tail (3)
				+ (if hour < 12 then " AM" else " PM" end)
		end

	formatted_out (format: READABLE_STRING_GENERAL): STRING_8
		do
			assume_default_format
			Result := out
		end

	plus alias "+" (t: TIME_DURATION): like Current
		do
			Result := twin
			Result.second_add (t.seconds_count)
		end

feature -- Change

	set_hour (h: INTEGER_32) do make_fine (h, minute, fine_second) end
	set_minute (m: INTEGER_32) do make_fine (hour, m, fine_second) end
	set_second (s: INTEGER_32) do make_fine (hour, minute, s) end
	second_forth do second_add (1) end
	minute_forth do minute_add (1) end
	hour_forth do hour_add (1) end

	second_add (s: INTEGER_32)
		do milliseconds_of_day := (milliseconds_of_day + (s \\ 86400 + 86400) * 1000) \\ 86400000 end

	fine_second_add (s: REAL_64)
		do
			milliseconds_of_day := (milliseconds_of_day + ((s * 1000).truncated_to_integer_64 \\ 86400000).as_integer_32
				+ 86400000) \\ 86400000
		end

	minute_add (m: INTEGER_32) do second_add (m \\ 1440 * 60) end
	hour_add (h: INTEGER_32) do second_add (h \\ 24 * 3600) end

	set_milliseconds_of_day (n: INTEGER_32) do milliseconds_of_day := n end
	second_back do second_add (-1) end
	minute_back do minute_add (-1) end
	hour_back do hour_add (-1) end
	origin: TIME do create Result.make (0, 0, 0) end

feature {NONE}

	any_time_of_day: INTEGER_32
		do
			assume_any_clock
			Result := clock_input
		end

	clock_input: INTEGER_32
		external "input" alias "clock 0 86399999" end

	assume_any_clock
		external "assume" alias "the clock shows a made-up date and time" end

	assume_default_format
		external "assume" alias "`formatted_out` ignores its format" end

	make_in_any_state do milliseconds_of_day := any_milliseconds end
	any_milliseconds: INTEGER_32 external "input" alias "external 0 86399999" end

	assume_any_parsed
		external "assume" alias "a date or time that is read from a text is made up, and the text is taken to be valid" end

end
