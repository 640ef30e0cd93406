"""Searches for a plan. Each has an input, a result and a function that takes an `Evaluator`."""
