"""What all lowering writes with: the worklist of routines, scopes, and core expressions."""
