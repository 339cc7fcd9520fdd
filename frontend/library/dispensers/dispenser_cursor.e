-- Walks the items that a queue or a stack had when the walk began, and says so if it has others by now.
class DISPENSER_CURSOR [G]

inherit
	SEQUENCE_VALUE_CURSOR [G] rename make as make_with_items redefine forth end

create
	make

feature

	forth
		local
			now: SEQUENCE_VALUE [G]
		do
			cursor_index := cursor_index + 1
			now := dispenser.sequence_value
			if now.count /= sequence_value.count or else not after
				and then item /= now [if is_backwards then now.count + 1 - cursor_index else cursor_index end]
			then
				assume_walk_of_old_items
			end
		end

feature {NONE}

	make (d: SEQUENCE_HOLDER [G]; backwards: BOOLEAN)
		do
			dispenser := d
			is_backwards := backwards
			make_with_items (if backwards then d.sequence_value.reversed else d.sequence_value end)
		end

	dispenser: SEQUENCE_HOLDER [G]
	is_backwards: BOOLEAN

	assume_walk_of_old_items
		external "assume" alias "`across` on a queue or a stack that changes meanwhile walks the items that it had at first" end

end
