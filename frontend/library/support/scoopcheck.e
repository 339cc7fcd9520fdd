-- What a stub, or any other code, can say to the checker.
class SCOOPCHECK

feature

	any_boolean: BOOLEAN
		external "input" alias "choice" end

	any_integer (low, high: INTEGER_32): INTEGER_32
		require ordered: low <= high
		external "between" alias "choice" end

	assume (condition: BOOLEAN)
			-- An execution in which `condition` is false here does not exist.
		external "exclude" end

end
