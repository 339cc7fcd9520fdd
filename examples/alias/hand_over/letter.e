class
	LETTER

end
