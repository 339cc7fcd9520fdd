-- Objects are never collected, so the collector's settings change nothing.
class MEMORY

inherit
	DISPOSABLE
	MEM_CONST

feature

	collect, full_collect, full_coalesce, collection_on, collection_off, dispose
		do end

	allocate_fast, allocate_compact, allocate_tiny, enable_time_accounting, disable_time_accounting
		do end

	set_memory_threshold, set_max_mem (value: INTEGER_32)
		require positive_value: value > 0
		do end

	set_collection_period, set_coalesce_period (value: INTEGER_32)
		require positive_value: value >= 0
		do end

	execute_without_collection (a_action: PROCEDURE [TUPLE])
		do a_action.call ([]) end

	collecting: BOOLEAN
		do
			assume_any_collector_setting
			Result := any_collector_setting > 0
		end

	memory_threshold, collection_period, coalesce_period, max_mem, chunk_size: INTEGER_32
		do
			assume_any_collector_setting
			Result := any_collector_setting
		end

	free (object: ANY)
		external "unsupported" alias "freeing an object by hand" end

feature {NONE}

	any_collector_setting: INTEGER_32
		external "input" alias "external 0 2147483647" end

	assume_any_collector_setting
		external "assume" alias "the settings of the garbage collector are made up" end

end
