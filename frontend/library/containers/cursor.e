deferred class CURSOR

end
