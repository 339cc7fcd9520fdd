deferred class HASHABLE

feature

	hash_code: INTEGER_32
		deferred end

	is_hashable: BOOLEAN
		do Result := True end

end
