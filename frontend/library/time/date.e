class DATE

inherit
	COMPARABLE redefine out end

create
	make, make_month_day_year, make_day_month_year, make_now, make_now_utc, make_by_days, make_by_compact_date,
	make_by_ordered_compact_date, make_in_any_state, make_from_string, make_from_string_default

feature -- Creation

	make (y, m, d: INTEGER_32)
		require
			correct_date: y >= 0 and 1 <= m and m <= 12
				and 1 <= d and d <= {GREGORIAN_CALENDAR}.days_in_i_th_month (m, y)
		do
			year := y
			month := m
			day := d
		end

	make_month_day_year (m, d, y: INTEGER_32) do make (y, m, d) end
	make_day_month_year (d, m, y: INTEGER_32) do make (y, m, d) end

	make_now, make_now_utc
		local
			now: C_DATE
		do
			create now
			year := now.year_now
			month := now.month_now
			day := now.day_now
		end

	make_from_string (s, code: READABLE_STRING_GENERAL) do make_from_string_default (s) end
	make_from_string_default (s: READABLE_STRING_GENERAL) do assume_any_parsed; make_in_any_state end

feature -- Access

	year, month, day: INTEGER_32

	days: INTEGER_32
		do Result := {GREGORIAN_CALENDAR}.days_since_1600 (year, month, day) end

	leap_year: BOOLEAN
		do Result := {GREGORIAN_CALENDAR}.is_leap_year (year) end

	is_less alias "<" (other: like Current): BOOLEAN
		do Result := days < other.days end

	out: STRING_8
		do Result := (100 + month).out.tail (2) + "/" + (100 + day).out.tail (2) + "/" + year.out end

	origin: DATE do create Result.make (1600, 1, 1) end
	to_date_time: DATE_TIME do create Result.make_by_date (twin) end
	compact_date: INTEGER_32 do Result := (day * 256 + month) * 65536 + year end
	ordered_compact_date: INTEGER_32 do Result := (year * 256 + month) * 256 + day end
	days_at_month: INTEGER_32 do Result := {GREGORIAN_CALENDAR}.days_in_i_th_month (month, year) end
	days_in_year: INTEGER_32 do Result := if leap_year then 366 else 365 end end
	year_day: INTEGER_32 do Result := days - {GREGORIAN_CALENDAR}.days_since_1600 (year, 1, 1) + 1 end
	day_of_the_week: INTEGER_32 do Result := ((days + 6) \\ 7 + 7) \\ 7 + 1 end

	duration: DATE_DURATION do create Result.make_by_days (days) end
	plus alias "+" (d: DATE_DURATION): like Current do Result := twin; Result.add (d) end

	relative_duration (other: like Current): DATE_DURATION
			-- Whole months from `other`, and then days.
		local
			months: INTEGER_32
			moved: DATE
		do
			months := (year - other.year) * 12 + month - other.month
			moved := other + create {DATE_DURATION}.make (0, months, 0)
			if months > 0 and moved > Current then months := months - 1 end
			if months < 0 and moved < Current then months := months + 1 end
			moved := other + create {DATE_DURATION}.make (0, months, 0)
			create Result.make (months // 12, months \\ 12, days - moved.days)
			Result.set_origin_date (other.twin)
		end

	formatted_out (format: READABLE_STRING_GENERAL): STRING_8
		do assume_default_format; Result := out end

feature -- Change

	make_by_compact_date (c: INTEGER_32) do make (c \\ 65536, c // 65536 \\ 256, c // 16777216) end
	make_by_ordered_compact_date (c: INTEGER_32) do make (c // 65536, c // 256 \\ 256, c \\ 256) end

	make_by_days (n: INTEGER_32)
			-- Counts in cycles of 400 years, and years from March.
		local
			d, y, m: INTEGER_32
		do
			d := (n + 584328) \\ 146097
			y := (d - d // 1460 + d // 36524 - d // 146096) // 365
			d := d - (365 * y + y // 4 - y // 100)
			m := (5 * d + 2) // 153
			day := d - (153 * m + 2) // 5 + 1
			month := (m + 2) \\ 12 + 1
			year := (n + 584328) // 146097 * 400 + y + m // 10
		end

	set_date (y, m, d: INTEGER_32) do make (y, m, d) end
	set_year (y: INTEGER_32) do make (y, month, day) end
	set_month (m: INTEGER_32) do make (year, m, day) end
	set_day (d: INTEGER_32) do make (year, month, d) end
	add (d: DATE_DURATION) do year_month_add (d.year, d.month); day_add (d.day) end
	day_add (d: INTEGER_32) do make_by_days (days + d) end
	month_add (m: INTEGER_32) do year_month_add (0, m) end
	year_add (y: INTEGER_32) do year_month_add (y, 0) end
	day_forth do day_add (1) end
	day_back do day_add (-1) end
	month_forth do month_add (1) end
	month_back do month_add (-1) end
	year_forth do year_add (1) end
	year_back do year_add (-1) end

	year_month_add (y, m: INTEGER_32)
		local
			months: INTEGER_32
		do
			months := (year + y) * 12 + month - 1 + m
			year := months // 12
			month := months \\ 12 + 1
			day := day.min (days_at_month)
		end

feature {NONE}

	assume_default_format
		external "assume" alias "`formatted_out` ignores its format" end

	make_in_any_state do make_by_days (any_days) end
	any_days: INTEGER_32 external "input" alias "external 0 3000000" end

	assume_any_parsed
		external "assume" alias "a date or time that is read from a text is made up, and the text is taken to be valid" end

end
