"""Survey files and outlines. Import these modules only when a survey is used: they are heavy."""
