class PREDICATE [OPEN_ARGS -> detachable TUPLE]

inherit
	FUNCTION [OPEN_ARGS, BOOLEAN]

end
