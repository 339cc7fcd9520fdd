class READER

create
	make

feature

	id: INTEGER

	lock: separate READ_WRITE_LOCK

	document: separate DOCUMENT

	make (an_id: INTEGER; a_lock: separate READ_WRITE_LOCK; a_document: separate DOCUMENT)
		do
			id := an_id
			lock := a_lock
			document := a_document
		end

	live
		do
			from until False loop
				enter (lock)
				read (document)
				leave (lock)
			end
		end

	enter (l: separate READ_WRITE_LOCK)
		require
			not l.is_writing and l.waiting = 0
		do
			l.start_reading
		end

	read (d: separate DOCUMENT)
		do
			check is_whole: not d.is_half_written then
				print ("Reader " + id.out + " reads.%N")
			end
		end

	leave (l: separate READ_WRITE_LOCK)
		do
			l.stop_reading
		end

end
