"""Abstract interpretation of sequential code over regular access paths. It needs no bound."""
