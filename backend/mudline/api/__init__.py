"""The HTTP service. Routes translate HTTP; the packages below them decide."""
