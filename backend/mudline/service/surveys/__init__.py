"""What is done with a stored survey: outlining it, measuring it and using it."""
