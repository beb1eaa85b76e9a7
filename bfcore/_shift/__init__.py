"""The shift δ(ν₁, ν₂, α) of the calibrated test: its rule, its definition, and the table of it."""
