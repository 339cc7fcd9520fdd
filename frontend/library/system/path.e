-- A path of Unix, as a text.
class PATH

inherit
	HASHABLE redefine is_equal, out end
	COMPARABLE redefine is_equal, out end
	DEBUG_OUTPUT redefine is_equal, out end

create
	make_empty, make_current, make_from_string, make_from_separate, make_from_pointer, make_from_text_value,
	make_in_any_state

feature -- Creation

	make_empty do end
	make_current do text_value := "." end
	make_from_string (a_path: READABLE_STRING_GENERAL) do make_from_text_value (a_path.text_value) end
	make_from_separate (a_path: separate PATH) do text_value := a_path.text_value end
	make_from_pointer (a_path: POINTER) do {RAW_MEMORY}.assume_any_writes; text_value := {RAW_MEMORY}.any_text end

	make_from_text_value (t: TEXT_VALUE)
		do
			text_value := t.without_trailing ("/").replaced ("//", "/").replaced ("//", "/")
			if is_empty then text_value := t.substring (1, 1) end
		end

feature -- Access

	text_value: TEXT_VALUE

	name: IMMUTABLE_STRING_32 do create Result.make_from_text_value (text_value) end
	debug_output: STRING_32 do create Result.make_from_text_value (text_value) end
	out: STRING_8 do create Result.make_from_text_value (text_value.as_latin_1) end
	utf_8_name: STRING_8 do Result := {UTF_CONVERTER}.utf_32_string_to_utf_8_string_8 (name) end
	native_string: NATIVE_STRING do create Result.make (name) end
	hash_code: INTEGER_32 do Result := text_value.hash_code end

	unix_separator, directory_separator: CHARACTER_8 = '/'
	windows_separator: CHARACTER_8 = '\'

	root: detachable PATH
		do if has_root then create Result.make_from_text_value ("/") end end

	parent: PATH
		do
			if is_simple then create Result.make_current
			else create Result.make_from_text_value (text_value.substring (1, text_value.last_index_of ("/"))) end
		end

	entry: detachable PATH
		do if entry_text.count > 0 then create Result.make_from_text_value (entry_text) end end

	extension: detachable IMMUTABLE_STRING_32
		local
			dot: INTEGER_32
		do
			dot := entry_text.last_index_of (".")
			if 0 < dot and dot < entry_text.count then
				create Result.make_from_text_value (entry_text.substring (dot + 1, entry_text.count))
			end
		end

	components: ARRAYED_LIST [PATH]
		do
			create Result.make (0)
			if attached root as first then Result.extend (first) end
			across name.split ('/') is part loop
				if not part.is_empty then Result.extend (create {PATH}.make_from_string (part)) end
			end
		end

	absolute_path: PATH
		do Result := if is_absolute then Current else absolute_path_in ({EXECUTION_ENVIRONMENT}.current_working_path) end end

	absolute_path_in (a_directory: PATH): PATH
		do
			if is_absolute then Result := Current
			elseif is_empty then Result := a_directory.absolute_path
			else Result := a_directory.absolute_path.extended_path (Current) end
		end

	canonical_path: PATH
		do
			create Result.make_empty
			across absolute_path.components is part loop
				if part.is_parent_symbol then Result := Result.parent
				elseif not part.is_current_symbol then Result := Result.extended_path (part) end
			end
		end

feature -- Status

	is_empty: BOOLEAN do Result := text_value.count = 0 end
	is_current_symbol: BOOLEAN do Result := text_value.is_same (".") end
	is_parent_symbol: BOOLEAN do Result := text_value.is_same ("..") end
	has_root, is_absolute: BOOLEAN do Result := text_value.substring (1, 1).is_same ("/") end
	is_relative: BOOLEAN do Result := not is_absolute end
	is_simple: BOOLEAN do Result := text_value.index_of ("/", 1) = 0 end

	has_extension (a_ext: READABLE_STRING_GENERAL): BOOLEAN
		do Result := attached extension as own and then own.is_case_insensitive_equal (a_ext) end

	is_equal, is_case_sensitive_equal (other: PATH): BOOLEAN do Result := text_value = other.text_value end
	is_case_insensitive_equal (other: PATH): BOOLEAN do Result := name.is_case_insensitive_equal (other.name) end
	same_as (other: detachable PATH): BOOLEAN do Result := other /= Void and then is_equal (other) end
	is_same_file_as (other: PATH): BOOLEAN do Result := is_equal (other) or else {FILE_SYSTEM}.any_status end
	is_less alias "<" (other: like Current): BOOLEAN do Result := text_value < other.text_value end

feature -- New paths

	extended (a_name: READABLE_STRING_GENERAL): PATH
		do create Result.make_from_text_value (if is_empty then a_name.text_value else text_value + "/" + a_name.text_value end) end

	extended_path alias "+" (a_path: PATH): PATH
		do Result := extended (a_path.name) end

	appended (a_extra: READABLE_STRING_GENERAL): PATH
		do create Result.make_from_text_value (text_value + a_extra.text_value) end

	appended_with_extension (a_ext: READABLE_STRING_GENERAL): PATH
		do
			if name.ends_with (".") then Result := appended (a_ext)
			else create Result.make_from_text_value (text_value + "." + a_ext.text_value) end
		end

feature {NONE}

	entry_text: TEXT_VALUE
		do Result := text_value.substring (text_value.last_index_of ("/") + 1, text_value.count) end

	make_in_any_state do text_value := any_text_value end
	any_text_value: TEXT_VALUE external "input" alias "external" end

end
