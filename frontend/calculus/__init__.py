"""The alias calculus: `.alias` programs, and the notation of alias queries."""
