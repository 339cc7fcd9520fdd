"""Values and their types: attachment, conversion, boxing, copying and equality."""
