"""Abstract interpretation: proofs at every bound, from a summary of all executions."""
