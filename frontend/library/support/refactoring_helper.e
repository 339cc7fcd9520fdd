class REFACTORING_HELPER

feature

	fixme, to_implement (comment: STRING_8)
		do end

	to_implement_assertion (comment: STRING_8): BOOLEAN
		do Result := True end

end
