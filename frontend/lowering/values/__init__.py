"""Values and their types: attachment, conversion, boxing and copying."""
