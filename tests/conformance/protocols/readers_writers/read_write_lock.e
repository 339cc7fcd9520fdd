class READ_WRITE_LOCK

feature

	reading, waiting: INTEGER

	is_writing: BOOLEAN

	start_reading
		do
			reading := reading + 1
		end

	stop_reading
		do
			reading := reading - 1
		end

	announce
		do
			waiting := waiting + 1
		end

	start_writing
		do
			waiting := waiting - 1
			is_writing := True
		end

	stop_writing
		do
			is_writing := False
		end

end
