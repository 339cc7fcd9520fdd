-- Waiting here is outside SCOOP. The class exists so that it gives `unknown`, instead of passing for harmless.
class MUTEX

create
	make

feature

	make, destroy
		do end

	is_set: BOOLEAN = True

	lock, unlock
		external "unsupported" alias "a MUTEX" end

	try_lock, trylock, has_locked: BOOLEAN
		external "unsupported" alias "a MUTEX" end

end
