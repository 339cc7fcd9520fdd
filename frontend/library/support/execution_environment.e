class EXECUTION_ENVIRONMENT

feature

	sleep (nanoseconds: INTEGER_64)
		require non_negative_nanoseconds: nanoseconds >= 0
		external "effect" alias "sleep" end

	arguments: ARGUMENTS_32
		do create Result end

	command_line: ARGUMENTS
		do create Result end

	available_cpu_count: NATURAL_32
		do
			assume_any_environment
			Result := any_cpu_count
		end

	item (s: READABLE_STRING_GENERAL): detachable STRING_32
		do
			assume_any_environment
			if any_environment_flag then create Result.make_from_text_value (any_environment_text) end
		end

	get (s: READABLE_STRING_GENERAL): detachable STRING_8
		do
			assume_any_environment
			if any_environment_flag then create Result.make_from_text_value (any_environment_text) end
		end

	current_working_directory, root_directory_name: STRING_8
		do
			assume_any_environment
			create Result.make_from_text_value (any_environment_text)
		end

	return_code: INTEGER_32

	put (value, key: READABLE_STRING_GENERAL)
		require key_meaningful: not key.is_empty
		do
			assume_any_environment
			return_code := any_return_code
		end

	system, launch (s: READABLE_STRING_GENERAL)
		do
			assume_harmless_command
			return_code := any_return_code
		end

	current_working_path: PATH
		do create Result.make_from_text_value (current_working_directory.text_value.prefixed ("/")) end

	home_directory_path, user_directory_path, temporary_directory_path: detachable PATH
		do if attached item ("HOME") as home then create Result.make_from_string (home) end end

	home_directory_name, user_directory_name: detachable STRING_8
		do Result := get ("HOME") end

	default_shell: STRING_32
		do Result := current_working_directory.as_string_32 end

	starting_environment: HASH_TABLE [STRING_32, STRING_32]
		do
			assume_any_environment
			from create Result.make (0) until not any_environment_flag loop
				Result.force (create {STRING_32}.make_from_text_value (any_environment_text),
					create {STRING_32}.make_from_text_value (any_environment_text))
			end
		end

	starting_environment_variables: HASH_TABLE [STRING_8, STRING_8]
		do
			assume_any_environment
			from create Result.make (0) until not any_environment_flag loop
				Result.force (create {STRING_8}.make_from_text_value (any_environment_text),
					create {STRING_8}.make_from_text_value (any_environment_text))
			end
		end

	change_working_path (path: PATH)
		do change_working_directory (path.name) end

	change_working_directory (path: READABLE_STRING_GENERAL)
		do
			assume_any_environment
			return_code := any_return_code
		end

feature {NONE}

	any_cpu_count: NATURAL_32 external "input" alias "environment 1 65536" end
	any_environment_flag: BOOLEAN external "input" alias "environment" end
	any_environment_text: TEXT_VALUE external "input" alias "environment" end
	any_return_code: INTEGER_32 external "input" alias "environment" end

	assume_any_environment
		external "assume" alias "the environment is made up: its variables, the working directory and the number of processors" end

	assume_harmless_command
		external "assume" alias "an operating system command is not run: it is taken to end, and not to affect the program" end

end
