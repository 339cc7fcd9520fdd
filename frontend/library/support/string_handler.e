-- Its heirs may use what strings export to it.
class STRING_HANDLER

end
