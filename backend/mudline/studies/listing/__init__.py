"""A forecast printed as PCDDF printed it."""
