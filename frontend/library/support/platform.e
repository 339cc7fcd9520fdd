-- A 64-bit Unix with SCOOP.
class PLATFORM

feature

	is_scoop_capable, is_thread_capable, is_unix, is_64_bits, is_little_endian: BOOLEAN
		do
			assume_unix
			Result := True
		end

	is_dotnet, is_windows, is_mac, is_vms, is_vxworks: BOOLEAN
		do assume_unix end

	boolean_bytes, character_8_bytes, integer_8_bytes, natural_8_bytes: INTEGER_32 = 1
	integer_16_bytes, natural_16_bytes: INTEGER_32 = 2
	character_32_bytes, integer_32_bytes, natural_32_bytes, real_32_bytes: INTEGER_32 = 4
	integer_64_bytes, natural_64_bytes, real_64_bytes, pointer_bytes: INTEGER_32 = 8

	boolean_bits, character_8_bits, integer_8_bits, natural_8_bits: INTEGER_32 = 8
	integer_16_bits, natural_16_bits: INTEGER_32 = 16
	character_32_bits, integer_32_bits, natural_32_bits, real_32_bits: INTEGER_32 = 32
	integer_64_bits, natural_64_bits, real_64_bits, pointer_bits: INTEGER_32 = 64

	character_bytes: INTEGER_32 = 1
	wide_character_bytes, integer_bytes, real_bytes: INTEGER_32 = 4
	double_bytes, character_bits: INTEGER_32 = 8
	integer_bits, real_bits: INTEGER_32 = 32
	double_bits: INTEGER_32 = 64
	minimum_character_code: INTEGER_32 = 0
	maximum_character_code: INTEGER_32 = 255
	minimum_integer: INTEGER_32 = -2147483648
	maximum_integer: INTEGER_32 = 2147483647

feature {NONE}

	assume_unix
		external "assume" alias "the platform is a 64-bit Unix" end

end
