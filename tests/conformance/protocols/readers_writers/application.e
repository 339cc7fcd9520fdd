-- Readers and writers, for ever. A writer that has announced itself keeps new readers out.
class APPLICATION

create
	make

feature

	readers: INTEGER = 3

	writers: INTEGER = 2

	make
		local
			lock: separate READ_WRITE_LOCK
			document: separate DOCUMENT
			reader: separate READER
			writer: separate WRITER
		do
			create lock
			create document
			across 1 |..| readers as i loop
				create reader.make (i.item, lock, document)
				separate reader as r do
					r.live
				end
			end
			across 1 |..| writers as i loop
				create writer.make (i.item, lock, document)
				separate writer as w do
					w.live
				end
			end
		end

end
