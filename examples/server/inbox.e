class INBOX

create
	make

feature

	requests, unanswered: INTEGER

	make
		do
		end

	expect_request
		do
			unanswered := unanswered + 1
		end

	put_request
		do
			requests := requests + 1
		end

	answer
		do
			requests := requests - 1
			unanswered := unanswered - 1
		end

end
