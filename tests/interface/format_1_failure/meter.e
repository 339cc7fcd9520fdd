class METER

feature

	value: INTEGER

	split (parts: INTEGER)
		do
			value := value // parts
		end

	halve (times: INTEGER)
		do
			value := value // (2 * times)
		end

end
