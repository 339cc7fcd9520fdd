class DATE_TIME

inherit
	COMPARABLE redefine out, copy end

create
	make, make_fine, make_by_date, make_by_date_time, make_from_epoch, make_now, make_now_utc, make_in_any_state,
	make_from_string, make_from_string_default

feature -- Creation

	make (y, mo, d, h, mi, s: INTEGER_32)
		do make_fine (y, mo, d, h, mi, s) end

	make_fine (y, mo, d, h, mi: INTEGER_32; s: REAL_64)
		do
			create date.make (y, mo, d)
			create time.make_fine (h, mi, s)
		end

	make_by_date_time (d: DATE; t: TIME)
		do
			date := d
			time := t
		end

	make_now, make_now_utc
		do
			create date.make_now
			create time.make_now
		end

	make_from_string (s, code: READABLE_STRING_GENERAL) do make_from_string_default (s) end

	make_from_string_default (s: READABLE_STRING_GENERAL)
		do
			create date.make_from_string_default (s)
			create time.make_from_string_default (s)
		end

	copy (other: like Current)
		do make_by_date_time (other.date.twin, other.time.twin) end

feature -- Access

	date: DATE
	time: TIME

	year: INTEGER_32 do Result := date.year end
	month: INTEGER_32 do Result := date.month end
	day: INTEGER_32 do Result := date.day end
	days: INTEGER_32 do Result := date.days end
	hour: INTEGER_32 do Result := time.hour end
	minute: INTEGER_32 do Result := time.minute end
	second: INTEGER_32 do Result := time.second end
	milli_second: INTEGER_32 do Result := time.milli_second end
	seconds: INTEGER_32 do Result := time.seconds end
	fine_second: REAL_64 do Result := time.fine_second end
	fractional_second: REAL_64 do Result := time.fractional_second end

	is_less alias "<" (other: like Current): BOOLEAN
		do Result := milliseconds_since_1600 < other.milliseconds_since_1600 end

	relative_duration, definite_duration (other: like Current): DATE_TIME_DURATION
		do create Result.make_by_milliseconds (milliseconds_since_1600 - other.milliseconds_since_1600) end

	out: STRING_8
		do Result := date.out + " " + time.out end

	formatted_out (format: READABLE_STRING_GENERAL): STRING_8
		do
			assume_default_format
			Result := out
		end

	origin: DATE_TIME do create Result.make (1600, 1, 1, 0, 0, 0) end
	date_duration: DATE_DURATION do Result := date.duration end
	time_duration: TIME_DURATION do Result := time.duration end
	duration: DATE_TIME_DURATION do Result := relative_duration (origin) end
	plus alias "+" (d: DATE_TIME_DURATION): like Current do Result := twin; Result.add (d) end

feature -- Change

	make_by_date (d: DATE) do make_by_date_time (d, create {TIME}.make (0, 0, 0)) end
	make_from_epoch (n: INTEGER_32) do make (1970, 1, 1, 0, 0, 0); second_add (n) end
	set_date (d: DATE) do date := d end
	set_time (t: TIME) do time := t end
	add (d: DATE_TIME_DURATION) do add_milliseconds (d.milliseconds) end
	day_add (d: INTEGER_32) do date.day_add (d) end
	hour_add (h: INTEGER_32) do add_milliseconds (h.as_integer_64 * 3600000) end
	minute_add (m: INTEGER_32) do add_milliseconds (m.as_integer_64 * 60000) end
	second_add (s: INTEGER_32) do add_milliseconds (s.as_integer_64 * 1000) end
	fine_second_add (s: REAL_64) do add_milliseconds ((s * 1000).truncated_to_integer_64) end

feature {DATE_TIME}

	add_milliseconds (n: INTEGER_64)
		local
			rest: INTEGER_64
		do
			rest := ((time.milliseconds_of_day + n) \\ 86400000 + 86400000) \\ 86400000
			date.day_add (((time.milliseconds_of_day + n - rest) // 86400000).as_integer_32)
			time.set_milliseconds_of_day (rest.as_integer_32)
		end

	milliseconds_since_1600: INTEGER_64
		do Result := days.as_integer_64 * 86400000 + time.milliseconds_of_day end

feature {NONE}

	assume_default_format
		external "assume" alias "`formatted_out` ignores its format" end

	make_in_any_state
		do
			create date.make_in_any_state
			create time.make_in_any_state
		end

end
