"""The start of a routine that is analysed by itself, on a heap that no code has built."""
