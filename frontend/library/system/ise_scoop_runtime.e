class ISE_SCOOP_RUNTIME

feature

	invalid_region_id: NATURAL_16 = 65535

	region_id (a_object: separate ANY): NATURAL_16
		do assume_any_region_id; Result := any_region_id end

	pin_to_thread
		do end

	pin_processor_to_thread (a_object: separate ANY)
			-- The query makes the caller wait for the region, as in EiffelBase.
		do a_object.default_pointer.do_nothing end

feature {NONE}

	any_region_id: NATURAL_16 external "input" alias "external 0 65534" end

	assume_any_region_id
		external "assume" alias "each `region_id` is made up, so two of one region may differ" end

end
