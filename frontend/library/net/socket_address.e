class SOCKET_ADDRESS

create
	make, make_from_separate

feature

	make do end
	make_from_separate (other: separate like Current) do family := other.family end

	family: INTEGER_32

	set_family (f: INTEGER_32) do family := f end

end
