"""Sheets and figures for ensembles, sensitivity studies and calibrations."""
