-- The copies that one call of `deep_twin` has made so far.
class DEEP_COPIES

feature

	copy_of (original: ANY): detachable ANY
		local
			position: INTEGER_32
		do
			position := originals.index_of (original, 1, False)
			if position > 0 then Result := copies [position] end
		end

	record (original, its_copy: ANY)
		do
			originals := originals.inserted (1, original)
			copies := copies.inserted (1, its_copy)
		end

feature {NONE}

	originals, copies: SEQUENCE_VALUE [ANY]

end
