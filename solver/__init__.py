"""Takes a core program and gives a verdict. Private to scoopcheck."""
