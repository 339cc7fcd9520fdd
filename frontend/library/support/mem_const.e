class MEM_CONST

feature

	total_memory, full_collector: INTEGER_32 = 0
	eiffel_memory, incremental_collector: INTEGER_32 = 1
	c_memory: INTEGER_32 = 2

end
