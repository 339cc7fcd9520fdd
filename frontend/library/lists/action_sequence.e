class ACTION_SEQUENCE [EVENT_DATA -> detachable TUPLE]

inherit
	ARRAYED_LIST [PROCEDURE [EVENT_DATA]] rename make as arrayed_list_make redefine prune end

create
	default_create, make

feature

	make
		do end

	call (event_data: detachable EVENT_DATA)
			-- Calls the actions that are there now, unless blocked or paused.
		local
			c: SEQUENCE_VALUE_CURSOR [PROCEDURE [EVENT_DATA]]
			was_aborted: BOOLEAN
		do
			create c.make (sequence_value)
			if count > 0 and kamikaze_sequence_value.count > 0 then
				across 1 |..| kamikaze_sequence_value.count is i loop prune_all (kamikaze_sequence_value [i]) end
				kamikaze_sequence_value := kamikaze_sequence_value.emptied
			end
			if stopped_state = 0 then
				was_aborted := is_aborted
				set_aborted (False)
				from until c.after or is_aborted loop
					c.item.call (event_data)
					c.forth
				end
				set_aborted (was_aborted)
			elseif state = paused_state and not c.after then
				buffered_calls := buffered_calls.inserted (buffered_calls.count + 1, event_data)
			end
		end

	normal_state: INTEGER_32 = 1
	paused_state: INTEGER_32 = 2
	blocked_state: INTEGER_32 = 3

	state: INTEGER_32 do Result := if stopped_state = 0 then normal_state else stopped_state end end

	block do stopped_state := blocked_state end
	pause do stopped_state := paused_state end
	abort do set_aborted (True) end
	flush do buffered_calls := buffered_calls.emptied end

	resume
		do
			stopped_state := 0
			from until buffered_calls.count = 0 loop
				call (buffered_calls [1])
				if buffered_calls.count > 0 then buffered_calls := buffered_calls.removed (1) end
			end
		end

	extend_kamikaze (an_item: PROCEDURE [EVENT_DATA])
		do
			extend (an_item)
			prune_when_called (an_item)
		end

	prune_when_called (an_action: PROCEDURE [EVENT_DATA])
		do kamikaze_sequence_value := kamikaze_sequence_value.inserted (kamikaze_sequence_value.count + 1, an_action) end

	prune (v: PROCEDURE [EVENT_DATA])
		do
			Precursor (v)
			if kamikaze_sequence_value.count > 0 then
				kamikaze_sequence_value := kamikaze_sequence_value.without (v, object_comparison)
			end
		end

	has_kamikaze_action (an_action: PROCEDURE [EVENT_DATA]): BOOLEAN
		do Result := kamikaze_sequence_value.index_of (an_action, 1, False) > 0 end

feature {NONE}

	stopped_state: INTEGER_32
	is_aborted: BOOLEAN
	kamikaze_sequence_value: SEQUENCE_VALUE [PROCEDURE [EVENT_DATA]]
	buffered_calls: SEQUENCE_VALUE [detachable EVENT_DATA]

	set_aborted (b: BOOLEAN)
		do if is_aborted /= b then is_aborted := b end end

end
