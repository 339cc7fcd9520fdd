class DATE_DURATION

create
	make, make_by_days

feature

	make (y, m, d: INTEGER_32)
		do
			year := y
			month := m
			day := d
		end

	make_by_days (d: INTEGER_32) do make (0, 0, d) end

	year, month, day: INTEGER_32
	origin_date: detachable DATE

	definite: BOOLEAN do Result := year * 12 + month = 0 end
	has_origin_date: BOOLEAN do Result := origin_date /= Void end

	days_count: INTEGER_32
		require origin_date_set: not definite implies has_origin_date
		do Result := if attached origin_date as first then (first + Current).days - first.days else day end end

	plus alias "+" (other: DATE_DURATION): DATE_DURATION
		do
			create Result.make (year + other.year, month + other.month, day + other.day)
			Result.set_origin_date (origin_date)
		end

	opposite alias "-": DATE_DURATION
		do
			create Result.make (-year, -month, -day)
			Result.set_origin_date (origin_date)
		end

	set_origin_date (d: detachable DATE) do origin_date := d end
	set_year (y: INTEGER_32) do year := y end
	set_month (m: INTEGER_32) do month := m end
	set_day (d: INTEGER_32) do day := d end
	year_add (y: INTEGER_32) do year := year + y end
	month_add (m: INTEGER_32) do month := month + m end
	day_add (d: INTEGER_32) do day := day + d end

end
