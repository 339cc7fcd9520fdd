-- The command line as one region knows it: any texts, each chosen when first asked for, and then kept.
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
			from j := 1 until j > i loop
				if j > known.count then known := known.inserted (j, any_argument) end
				j := j + 1
			end
			if i = 0 then Result := "program" else Result := known [i] end
		end

feature {NONE}

	make
		do count := any_count end

	known: SEQUENCE_VALUE [TEXT_VALUE]

	any_count: INTEGER_32 external "input" alias "argument_count 0 2147483646" end
	any_argument: TEXT_VALUE external "input" alias "argument" end

end
