-- An object whose address lets code with no source write to its items.
deferred class ADDRESSED_AREA

feature

	overwrite_area
		deferred end

end
