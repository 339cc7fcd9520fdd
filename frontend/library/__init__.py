"""The built-in classes, written in Eiffel."""
