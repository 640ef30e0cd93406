"""The 1985 method beside the converged one."""
