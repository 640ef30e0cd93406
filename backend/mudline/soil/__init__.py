"""Soil behaviour: compressibility and permeability laws, and the materials made of them."""
