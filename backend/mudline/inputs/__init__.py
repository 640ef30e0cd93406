"""Any supported file as a scenario."""
