"""Results as text, JSON, SARIF and HTML. Everything here returns strings; only the commands print."""
