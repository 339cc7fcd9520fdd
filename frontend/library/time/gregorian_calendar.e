class GREGORIAN_CALENDAR

feature

	is_leap_year (y: INTEGER_32): BOOLEAN
		do Result := y \\ 4 = 0 and (y \\ 100 /= 0 or y \\ 400 = 0) ensure class end

	days_in_i_th_month (i, y: INTEGER_32): INTEGER_32
		do
			inspect i
			when 2 then Result := if is_leap_year (y) then 29 else 28 end
			when 4, 6, 9, 11 then Result := 30
			else Result := 31
			end
		ensure
			class
		end

	days_since_1600 (y, m, d: INTEGER_32): INTEGER_32
			-- Counts years from March, so that a leap day ends one.
		local
			years: INTEGER_32
		do
			years := if m <= 2 then y - 1 else y end
			Result := years * 365 + years // 4 - years // 100 + years // 400
				+ (153 * ((m + 9) \\ 12) + 2) // 5 + d - 584329
		ensure
			class
		end

end
