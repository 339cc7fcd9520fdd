class DATE_TIME_DURATION

inherit
	TIME_DURATION rename make as make_time, make_fine as make_fine_time redefine hour end

create
	make, make_definite, make_by_date, make_by_date_time, make_by_milliseconds

feature

	make_definite (d, h, m, s: INTEGER_32)
		do make_time (d * 24 + h, m, s) end

	make (y, mo, d, h, mi, s: INTEGER_32)
		do
			if y * 12 + mo /= 0 then count_in_months end
			make_definite (d, h, mi, s)
		end

	make_by_date (d: DATE_DURATION) do make (d.year, d.month, d.day, 0, 0, 0) end

	make_by_date_time (d: DATE_DURATION; t: TIME_DURATION)
		do
			make_by_date (d)
			milliseconds := milliseconds + t.milliseconds
		end

	definite: BOOLEAN = True
	date: DATE_DURATION do create Result.make_by_days (day) end

	day: INTEGER_32 do Result := (milliseconds // 86400000).as_integer_32 end
	hour: INTEGER_32 do Result := (milliseconds // 3600000 \\ 24).as_integer_32 end

	time: TIME_DURATION
		do create Result.make_by_milliseconds (milliseconds \\ 86400000) end

	day_add (d: INTEGER_32) do milliseconds := milliseconds + d.as_integer_64 * 86400000 end

feature {NONE}

	count_in_months
		external "unsupported" alias "a DATE_TIME_DURATION of months or years" end

end
