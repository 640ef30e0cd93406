"""One router for each resource. A route's function name is its operation id."""
