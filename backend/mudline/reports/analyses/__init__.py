"""The sheet of each companion analysis: `sheet(given, result)`, both in the reader's units."""
