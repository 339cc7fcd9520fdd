-- The command line as one region knows it: that of --arguments, or any texts, each chosen when first asked for.
class ARGUMENT_STATE

create
	make

feature

	count: INTEGER_32

	text (i: INTEGER_32): TEXT_VALUE
			-- Arguments come in order. The loop depends on `i` alone, so the bound does not cut it.
		local
			j: INTEGER_32
		do
			from j := 1 until j > i or is_fixed loop
				if j > known.count then known := known.inserted (j, any_argument) end
				j := j + 1
			end
			if i = 0 then
				Result := "program"
			elseif is_fixed then
				Result := fixed_argument (i)
			else
				Result := known [i]
			end
		end

feature {NONE}

	make
		do if is_fixed then count := fixed_count else count := any_count end end

	known: SEQUENCE_VALUE [TEXT_VALUE]

	is_fixed: BOOLEAN external "fixed" alias "has_arguments" end
	fixed_count: INTEGER_32 external "fixed" alias "argument_count" end
	fixed_argument (i: INTEGER_32): TEXT_VALUE external "fixed" alias "argument" end

	any_count: INTEGER_32 external "input" alias "argument_count 0 2147483646" end
	any_argument: TEXT_VALUE external "input" alias "argument" end

end
