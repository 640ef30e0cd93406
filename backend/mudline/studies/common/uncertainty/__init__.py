"""How sure a forecast is: ensembles, what matters most, and calibration to field readings."""
