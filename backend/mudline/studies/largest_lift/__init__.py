"""The largest lift that fits."""
