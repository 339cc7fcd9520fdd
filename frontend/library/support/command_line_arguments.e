-- What ARGUMENTS and ARGUMENTS_32 share. `S` is their kind of string.
deferred class COMMAND_LINE_ARGUMENTS [S -> READABLE_STRING_GENERAL create make_from_text_value end]

inherit
	ITERABLE [S]

feature -- Access

	argument_count: INTEGER_32
		do Result := argument_state.count end

	argument (i: INTEGER_32): S
		require index_large_enough: i >= 0; index_small_enough: i <= argument_count
		do create Result.make_from_text_value (argument_state.text (i)) end

	command_name: S
		do Result := argument (0) end

	argument_array: ARRAY [S]
		local
			i: INTEGER_32
		do
			create Result.make_filled (command_name, 0, 0)
			from i := 1 until i > argument_count loop
				Result.force (argument (i), i)
				i := i + 1
			end
		end

	new_cursor: ITERATION_CURSOR [S]
		do Result := argument_array.new_cursor end

feature -- Options

	index_of_word_option (opt: READABLE_STRING_GENERAL): INTEGER_32
		require opt_meaningful: not opt.is_empty
		local
			i: INTEGER_32
		do
			from i := argument_count until i = 0 loop
				if argument_state.text (i) = opt.text_value.prefixed ("-") then Result := i end
				i := i - 1
			end
		end

	separate_word_option_value (opt: READABLE_STRING_GENERAL): detachable S
			-- Void if the option is absent, and empty if no value follows it.
		local
			i: INTEGER_32
			value: TEXT_VALUE
		do
			i := index_of_word_option (opt)
			if i > 0 then
				if i < argument_count then value := argument_state.text (i + 1) end
				if value.character_8 (1) = '-' then value := "" end
				create Result.make_from_text_value (value)
			end
		end

feature {NONE}

	argument_state: ARGUMENT_STATE
		once create Result.make end

end
