-- Iteration by agents. It uses cursors of its own, and so writes nothing in the container. The quantifiers
-- stop calling `test` once they know, but do not leave the loop, whose exit then depends on the count alone.
deferred class AGENT_ITERABLE [G]

inherit
	ITERABLE [G]

feature

	do_all (action: PROCEDURE [TUPLE [G]])
		local
			c: like new_cursor
		do
			from c := new_cursor until c.after loop
				action.call ([c.item])
				c.forth
			end
		end

	do_if (action: PROCEDURE [TUPLE [G]]; test: FUNCTION [TUPLE [G], BOOLEAN])
		local
			c: like new_cursor
		do
			from c := new_cursor until c.after loop
				if test.item ([c.item]) then action.call ([c.item]) end
				c.forth
			end
		end

	there_exists (test: FUNCTION [TUPLE [G], BOOLEAN]): BOOLEAN
		local
			c: like new_cursor
		do
			from c := new_cursor until c.after loop
				Result := Result or else test.item ([c.item])
				c.forth
			end
		end

	for_all (test: FUNCTION [TUPLE [G], BOOLEAN]): BOOLEAN
		local
			c: like new_cursor
		do
			Result := True
			from c := new_cursor until c.after loop
				Result := Result and then test.item ([c.item])
				c.forth
			end
		end

end
