-- A saved position of a list or a table.
class INDEX_CURSOR

inherit
	CURSOR

create
	make

feature

	index: INTEGER_32

feature {NONE}

	make (i: INTEGER_32)
		do index := i end

end
