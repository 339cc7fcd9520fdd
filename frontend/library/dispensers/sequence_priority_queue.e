-- Keeps the greatest item first.
deferred class SEQUENCE_PRIORITY_QUEUE [G -> COMPARABLE]

inherit
	SEQUENCE_DISPENSER [G] redefine replaceable end
	PRIORITY_QUEUE [G] undefine is_empty, readable, writable, prune_all, is_equal redefine replaceable end

feature

	replaceable: BOOLEAN
		do Result := False end

	extend, put (v: G)
		do force (v) end

	force (v: G)
		require else always: True
		local
			i, position: INTEGER_32
		do
			position := 1
			from i := 1 until i > sequence_value.count loop
				if v <= sequence_value [i] then position := i + 1 end
				i := i + 1
			end
			sequence_value := sequence_value.inserted (position, v)
		end

end
