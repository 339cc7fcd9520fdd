class EXCEP_CONST

feature

	void_call_target: INTEGER_32 = 1

	no_more_memory: INTEGER_32 = 2

	precondition: INTEGER_32 = 3

	postcondition: INTEGER_32 = 4

	floating_point_exception: INTEGER_32 = 5

	class_invariant: INTEGER_32 = 6

	check_instruction: INTEGER_32 = 7

	routine_failure: INTEGER_32 = 8

	incorrect_inspect_value: INTEGER_32 = 9

	loop_variant: INTEGER_32 = 10

	loop_invariant: INTEGER_32 = 11

	signal_exception: INTEGER_32 = 12

	eiffel_runtime_panic: INTEGER_32 = 13

	rescue_exception: INTEGER_32 = 14

	out_of_memory: INTEGER_32 = 15

	resumption_failed: INTEGER_32 = 16

	create_on_deferred: INTEGER_32 = 17

	external_exception: INTEGER_32 = 18

	void_assigned_to_expanded: INTEGER_32 = 19

	exception_in_signal_handler: INTEGER_32 = 20

	io_exception: INTEGER_32 = 21

	operating_system_exception: INTEGER_32 = 22

	retrieve_exception: INTEGER_32 = 23

	developer_exception: INTEGER_32 = 24

	eiffel_runtime_fatal_error: INTEGER_32 = 25

	dollar_applied_to_melted_feature: INTEGER_32 = 26

	runtime_io_exception: INTEGER_32 = 27

	com_exception: INTEGER_32 = 28

	runtime_check_exception: INTEGER_32 = 29

	old_exception: INTEGER_32 = 30

	serialization_exception: INTEGER_32 = 31

	number_of_codes: INTEGER_32 = 31

	valid_code (c: INTEGER_32): BOOLEAN
		do Result := 0 < c and c <= number_of_codes end

end
