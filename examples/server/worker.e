class WORKER

create
	make

feature

	inbox: separate INBOX

	make (an_inbox: separate INBOX)
		do
			inbox := an_inbox
		end

	work
		do
			from until False loop
				answer_next (inbox)
			end
		end

	answer_next (an_inbox: separate INBOX)
		require
			an_inbox.requests > 0
		do
			an_inbox.answer
		end

end
