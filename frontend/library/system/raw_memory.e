-- What code with no source may do with an address. `run` leaves memory as it is.
class RAW_MEMORY

feature

	any_address: POINTER
		do
			assume_any_writes
			Result := address_input
		end

	overwritten (t: TEXT_VALUE): TEXT_VALUE
			-- Any text as long as `t`.
		do
			assume_any_writes
			Result := any_text
			if Result.count /= t.count then Result := t end
		end

	is_written: BOOLEAN external "input" alias "external" end
	any_text: TEXT_VALUE external "input" alias "external" end
	any_bits: NATURAL_64 external "input" alias "external" end
	any_real: REAL_64 external "input" alias "external" end

	bits_of_real (x: REAL_64; size: INTEGER_32): NATURAL_64 external "operator" alias "real_bits" end
	real_of_bits (bits: NATURAL_64; size: INTEGER_32): REAL_64 external "operator" alias "bits_real" end

	assume_any_writes
		external "assume" alias "memory whose address is given away may come to hold any value" end

	assume_no_later_writes
		external "assume" alias "an area is overwritten only at once when its address is taken: a later write through that address has no effect" end

feature {NONE}

	address_input: POINTER external "input" alias "external 1 140737488355328" end

end
