"""Every site by its adopted plan, counted from today."""
