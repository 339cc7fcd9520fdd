class SOCKET_TIMEOUT_UTILITIES

feature

	one_second_in_nanoseconds: NATURAL_64 = 1000000000
	max_timeout_ns_value: NATURAL_64 = 2147483647999999999

	nanoseconds_to_seconds (ns: NATURAL_64): INTEGER_32
		do Result := (ns.min (max_timeout_ns_value) // one_second_in_nanoseconds).as_integer_32 end

	seconds_to_nanoseconds (s: INTEGER_32): NATURAL_64
		do Result := s.as_natural_64 * one_second_in_nanoseconds end

	is_valid_timeout_ns (ns: NATURAL_64): BOOLEAN
		do Result := ns <= max_timeout_ns_value end

end
