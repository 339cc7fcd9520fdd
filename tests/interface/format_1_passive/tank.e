class TANK

feature

	level: INTEGER

end
