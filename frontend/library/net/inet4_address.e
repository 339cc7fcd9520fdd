class INET4_ADDRESS

inherit
	INET_ADDRESS

create
	make_named

feature

	make_named (t: TEXT_VALUE)
		do text_value := t end

end
