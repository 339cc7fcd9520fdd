class DATE_TIME_DURATION

inherit
	TIME_DURATION redefine hour end

create
	make_definite, make_by_milliseconds

feature

	make_definite (d, h, m, s: INTEGER_32)
		do make (d * 24 + h, m, s) end

	day: INTEGER_32 do Result := (milliseconds // 86400000).as_integer_32 end
	hour: INTEGER_32 do Result := (milliseconds // 3600000 \\ 24).as_integer_32 end

	time: TIME_DURATION
		do create Result.make_by_milliseconds (milliseconds \\ 86400000) end

	day_add (d: INTEGER_32) do milliseconds := milliseconds + d.as_integer_64 * 86400000 end

end
