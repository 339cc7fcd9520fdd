"""Features and their calls: arguments, dynamic binding, inlining, and the routines themselves."""
