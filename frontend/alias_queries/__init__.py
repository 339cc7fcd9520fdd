"""The front end of `alias`: from files, a point and queries to an `AliasProblem`."""
