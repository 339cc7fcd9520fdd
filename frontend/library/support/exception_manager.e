class EXCEPTION_MANAGER

feature

	last_exception: detachable EXCEPTION
			-- Void: an exception ends its task.
		do end

	raise (a_exception: EXCEPTION)
		do a_exception.raise end

end
