-- Waiting here is outside SCOOP. The class exists so that it gives `unknown`, instead of passing for harmless.
class SEMAPHORE

create
	make

feature

	make (c: INTEGER_32)
		require count_positive: c >= 0
		do end

	destroy
		do end

	is_set: BOOLEAN = True

	wait, post
		external "unsupported" alias "a SEMAPHORE" end

	try_wait, trywait: BOOLEAN
		external "unsupported" alias "a SEMAPHORE" end

end
