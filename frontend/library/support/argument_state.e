-- The command line as one region knows it: any texts, each chosen when first asked for, and then kept.
class ARGUMENT_STATE

create
	make

feature

	count: INTEGER_32

	text (i: INTEGER_32): TEXT_VALUE
			-- Reads no further than `i`, so that the loop does not depend on the unknown `count`.
		local
			j, ignored: INTEGER_32
			next: TEXT_VALUE
		do
			if i > known.count then
					-- Asking for the count makes the arguments start again at the first.
				ignored := any_count
				from j := 1 until j > i loop
					next := any_argument
					if j > known.count then known := known.inserted (j, next) end
					j := j + 1
				end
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
