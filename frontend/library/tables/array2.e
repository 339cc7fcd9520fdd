class ARRAY2 [G]

inherit
	ARRAY [G]
		rename
			make as array_make, make_filled as array_make_filled, item as array_item, put as array_put,
			force as array_force, resize as array_resize, wipe_out as array_wipe_out
		end

create
	make, make_filled

feature -- Creation

	make (nb_rows, nb_columns: INTEGER_32)
		require has_default: nb_rows * nb_columns /= 0 implies ({G}).has_default
		local
			blank: detachable G
		do make_filled (blank, nb_rows, nb_columns) end

	make_filled (a_default_value: G; nb_rows, nb_columns: INTEGER_32)
		require
			nb_rows_non_negative: nb_rows >= 0; nb_columns_non_negative: nb_columns >= 0
			both_zero_or_both_non_zero: (nb_rows = 0) = (nb_columns = 0)
		do
			height := nb_rows
			width := nb_columns
			array_make_filled (a_default_value, 1, height * width)
		end

feature -- Access

	height, width: INTEGER_32

	item alias "[]" (row, column: INTEGER_32): G assign put
		require valid_row: 1 <= row and row <= height; valid_column: 1 <= column and column <= width
		do Result := sequence_value [(row - 1) * width + column] end

feature -- Change

	put (v: G; row, column: INTEGER_32)
		require valid_row: 1 <= row and row <= height; valid_column: 1 <= column and column <= width
		do sequence_value := sequence_value.replaced ((row - 1) * width + column, v) end

	force (v: G; row, column: INTEGER_32)
		require row_large_enough: 1 <= row; column_large_enough: 1 <= column; has_default: ({G}).has_default
		do
			if row > height or column > width then resize (row, column) end
			put (v, row, column)
		end

	initialize (v: G)
		do fill_with (v) end

	wipe_out
		do
			height := 0
			width := 0
			make_empty
		end

	resize (nb_rows, nb_columns: INTEGER_32)
		require has_default: ({G}).has_default
		do resize_with_default (({G}).default, nb_rows, nb_columns) end

	resize_with_default (a_default: G; nb_rows, nb_columns: INTEGER_32)
			-- Never shrinks.
		require valid_row: nb_rows >= 1; valid_column: nb_columns >= 1
		local
			old_items: SEQUENCE_VALUE [G]
			row, old_width: INTEGER_32
		do
			old_items := sequence_value
			old_width := width
			row := height
			make_filled (a_default, height.max (nb_rows), width.max (nb_columns))
			from until row = 0 loop
				row := row - 1
				sequence_value := sequence_value.overwritten (row * width + 1,
					old_items.slice (row * old_width + 1, (row + 1) * old_width))
			end
		end

end
