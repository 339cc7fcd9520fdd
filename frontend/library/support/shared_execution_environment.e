class SHARED_EXECUTION_ENVIRONMENT

feature

	execution_environment: EXECUTION_ENVIRONMENT
		once create Result end

end
