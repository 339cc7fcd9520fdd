class DOCUMENT

feature

	is_half_written: BOOLEAN

	begin_edit
		do
			is_half_written := True
		end

	end_edit
		do
			is_half_written := False
		end

end
