class ACTION_SEQUENCE [EVENT_DATA -> detachable TUPLE]

inherit
	ARRAYED_LIST [PROCEDURE [EVENT_DATA]] rename make as arrayed_list_make end

create
	default_create, make

feature

	make
		do end

	call (event_data: detachable EVENT_DATA)
			-- Calls the actions that are there now, unless blocked.
		local
			c: SEQUENCE_VALUE_CURSOR [PROCEDURE [EVENT_DATA]]
		do
			if not is_blocked then
				from create c.make (sequence_value) until c.after loop
					c.item.call (event_data)
					c.forth
				end
			end
		end

	block
		do is_blocked := True end

	resume
		do is_blocked := False end

	pause, abort, flush
		external "unsupported" alias "pausing or aborting an ACTION_SEQUENCE" end

	extend_kamikaze (an_item: PROCEDURE [EVENT_DATA])
		external "unsupported" alias "an action that removes itself from an ACTION_SEQUENCE" end

feature {NONE}

	is_blocked: BOOLEAN

end
