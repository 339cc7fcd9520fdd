"""Features and their calls: arguments, dynamic binding, inlining, creation, and the routines."""
