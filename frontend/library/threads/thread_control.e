-- Waiting here is outside SCOOP. The class exists so that it gives `unknown`, instead of passing for harmless.
class THREAD_CONTROL

feature

	yield
		do end

	join_all
		external "unsupported" alias "waiting for a THREAD" end

end
