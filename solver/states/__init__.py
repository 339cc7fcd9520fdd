"""The search of states, with reductions. `docs/states.md` says why each is sound."""
