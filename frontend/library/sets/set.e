deferred class SET [G]

inherit
	COLLECTION [G] redefine changeable_comparison_criterion end

feature

	count: INTEGER_32
		deferred end

	changeable_comparison_criterion: BOOLEAN
		do Result := is_empty end

end
