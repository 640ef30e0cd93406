"""A finished run of any kind as a report to sign, a brief for managers, or a workbook."""
