"""Answers alias queries with the bounded engine, by instrumenting the program with probes."""
