class LINKABLE [G]

inherit
	CELL [G]

create
	put

feature

	right: detachable like Current

	put_right (other: like right)
		do right := other end

	forget_right
		do right := Void end

end
