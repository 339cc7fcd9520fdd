-- Its heirs may use what native strings export to it.
class NATIVE_STRING_HANDLER

end
