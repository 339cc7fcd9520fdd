deferred class REPEATABLE

inherit
	ITERATION_CURSOR [REPEATABLE]

feature

	item: like Current
		do Result := Current end

	act
		require not_after: not after
		do end

	repeat
		do
			from until after loop
				act
				forth
			end
		end

end
