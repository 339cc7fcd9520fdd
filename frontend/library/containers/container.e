deferred class CONTAINER [G]

inherit
	ITERABLE [G]

feature

	has alias "∋" (v: G): BOOLEAN
		deferred end

	is_empty: BOOLEAN
		deferred end

	empty: BOOLEAN
		do Result := is_empty end

	linear_representation: LINEAR [G]
		deferred end

	object_comparison: BOOLEAN

	changeable_comparison_criterion: BOOLEAN
		do Result := True end

	compare_objects
		require changeable_comparison_criterion: changeable_comparison_criterion
		do object_comparison := True end

	compare_references
		require changeable_comparison_criterion: changeable_comparison_criterion
		do object_comparison := False end

end
