class WRITER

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
				separate lock as l do
					l.announce
				end
				enter (lock)
				separate document as d do
					d.begin_edit
				end
				print ("Writer " + id.out + " writes.%N")
				separate document as d do
					d.end_edit
				end
				leave (lock)
			end
		end

	enter (l: separate READ_WRITE_LOCK)
		require
			not l.is_writing and l.reading = 0
		do
			l.start_writing
		end

	leave (l: separate READ_WRITE_LOCK)
		do
			l.stop_writing
		end

end
