-- Objects are never collected, so `dispose` runs only where the program calls it.
deferred class DISPOSABLE

feature

	dispose
		deferred end

end
