class APPLICATION
	-- A server that hands each connection to a worker.

create
	make

feature

	make
		local
			inbox: separate INBOX
			worker: separate WORKER
			listener: LISTENER
		do
			create inbox.make
			create worker.make (inbox)
			launch (worker)
			create listener.make (inbox)
			install_signal_handler (listener)
			listener.serve
			await_empty (inbox)
		end

	launch (worker: separate WORKER)
		do
			worker.work
		end

	await_empty (inbox: separate INBOX)
		require
			inbox.unanswered = 0
		do
		end

	install_signal_handler (listener: LISTENER)
		external "C"
		end

end
