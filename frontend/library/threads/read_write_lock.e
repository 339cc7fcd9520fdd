-- Waiting here is outside SCOOP. The class exists so that it gives `unknown`, instead of passing for harmless.
class READ_WRITE_LOCK

create
	make

feature

	make, destroy
		do end

	is_set: BOOLEAN = True

	acquire_read_lock, acquire_write_lock, release_read_lock, release_write_lock
		external "unsupported" alias "a READ_WRITE_LOCK" end

end
