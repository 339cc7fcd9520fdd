-- What `out` gives for an object whose class does not redefine it.
class OBJECT_TEXT

feature

	of_class (name: TEXT_VALUE): STRING_8
		do
			assume_name_alone
			create Result.make_from_text_value (name)
		end

feature {NONE}

	assume_name_alone
		external "assume" alias "`out` of ANY gives the class name alone; a real runtime adds the address and the fields" end

end
