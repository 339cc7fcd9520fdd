class DATE

inherit
	COMPARABLE redefine out end

create
	make, make_month_day_year, make_day_month_year, make_now, make_now_utc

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

end
