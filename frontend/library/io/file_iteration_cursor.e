-- Reads a file from its start, whatever the position of the object that was asked for it.
class FILE_ITERATION_CURSOR

inherit
	ITERATION_CURSOR [CHARACTER_8] rename item as character end

create
	make_open_read

feature

	make_open_read (name: READABLE_STRING_GENERAL)
		do
			create file.make_open_read (name)
			forth
		end

	character: CHARACTER_8 do Result := file.last_character end
	byte: NATURAL_8 do Result := character.code.as_natural_8 end
	after: BOOLEAN

	forth
		do
			file.read_character
			after := file.end_of_file
		end

	close do after := True end

feature {NONE}

	file: RAW_FILE

end
