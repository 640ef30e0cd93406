"""The idealised problems, as the finite-strain checks import them."""

from mudline.examples.idealised import (
    WATER,
    Fields,
    elastic_soil,
    filled_site,
    loaded_ground,
    series_of,
)

__all__ = ["WATER", "Fields", "elastic_soil", "filled_site", "loaded_ground", "series_of"]
