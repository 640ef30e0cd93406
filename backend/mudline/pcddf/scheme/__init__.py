"""The explicit procedure of PCDDF, quirks included: Cargill (1985), WES TR D-85-4, Part III.

It works in any consistent units. Nodes are evenly spaced in the solids coordinate and are
numbered from the base upward.
"""
