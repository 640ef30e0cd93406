"""A scenario by the 1985 method: what PCDDF would be told, and what it would answer."""
