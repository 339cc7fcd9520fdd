"""The `scoopcheck` command."""
