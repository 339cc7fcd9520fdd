-- What the network may do. In `run`, every attempt fails.
class NETWORK_EVENTS

feature

	any_outcome: BOOLEAN do assume_any_network; Result := outcome_input end
	any_text: TEXT_VALUE do assume_any_network; Result := text_input end
	any_port: INTEGER_32 do assume_any_network; Result := port_input end
	any_option: INTEGER_32 do assume_any_network; Result := option_input end

	any_count (most: INTEGER_32): INTEGER_32
			-- How many bytes were passed, or -1.
		do assume_any_network; Result := count_input.min (most) end

	assume_any_network
		external "assume" alias "no socket is opened: binding, accepting, connecting and reading may fail or give anything, but never block for ever or raise an exception" end

feature {NONE}

	outcome_input: BOOLEAN external "input" alias "socket" end
	text_input: TEXT_VALUE external "input" alias "socket" end
	port_input: INTEGER_32 external "input" alias "socket 1 65535" end
	option_input: INTEGER_32 external "input" alias "socket 0 2147483647" end
	count_input: INTEGER_32 external "input" alias "socket -1 2147483647" end

end
