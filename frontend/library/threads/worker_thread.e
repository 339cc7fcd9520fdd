-- Waiting here is outside SCOOP. The class exists so that it gives `unknown`, instead of passing for harmless.
class WORKER_THREAD

inherit
	THREAD rename make as thread_make end

create
	make

feature

	make (a_action: PROCEDURE [TUPLE])
		do thread_procedure := a_action end

	thread_procedure: PROCEDURE [TUPLE]

	execute
		do thread_procedure.call ([]) end

end
