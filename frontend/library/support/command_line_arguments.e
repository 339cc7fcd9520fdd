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

	command_line: S
		local
			i: INTEGER_32
			line: TEXT_VALUE
		do
			line := argument_state.text (0)
			from i := 1 until i > argument_count loop
				line := line + " " + argument_state.text (i)
				i := i + 1
			end
			create Result.make_from_text_value (line)
		end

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

	index_of_word_option, has_word_option (opt: READABLE_STRING_GENERAL): INTEGER_32
		require opt_meaningful: not opt.is_empty
		local
			i: INTEGER_32
		do
			from i := argument_count until i = 0 loop
				if argument_state.text (i) = opt.text_value.prefixed ("-") then Result := i end
				i := i - 1
			end
		end

	index_of_character_option, has_character_option (o: CHARACTER_32): INTEGER_32
		require o_non_null: o /= '%U'
		local
			i: INTEGER_32
			text: TEXT_VALUE
		do
			from i := argument_count until i = 0 loop
				text := argument_state.text (i)
				if text.character_8 (1) = '-' and text.index_of (o.as_text_value, 2) > 0 then Result := i end
				i := i - 1
			end
		end

	separate_character_option_value (o: CHARACTER_32): detachable S
		require o_non_null: o /= '%U'
		do Result := separate_word_option_value (create {STRING_32}.make_filled (o, 1)) end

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
