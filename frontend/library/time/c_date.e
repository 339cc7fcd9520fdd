-- One reading of the clock, which may show anything: not even a later one is known to be later.
class C_DATE

inherit
	ANY redefine default_create end

create
	default_create, make_utc

feature

	default_create, make_utc
		do update end

	update
		do
			year_now := any_year
			month_now := any_month
			day_now := any_day.min ({GREGORIAN_CALENDAR}.days_in_i_th_month (month_now, year_now))
			create time_of_day.make_now
		end

	year_now, month_now, day_now: INTEGER_32

	hour_now: INTEGER_32 do Result := time_of_day.hour end
	minute_now: INTEGER_32 do Result := time_of_day.minute end
	second_now: INTEGER_32 do Result := time_of_day.second end
	millisecond_now: INTEGER_32 do Result := time_of_day.milli_second end

feature {NONE}

	time_of_day: TIME

	any_year: INTEGER_32 external "input" alias "external 1970 9999" end
	any_month: INTEGER_32 external "input" alias "external 1 12" end
	any_day: INTEGER_32 external "input" alias "external 1 31" end

end
