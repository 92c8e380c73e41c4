"""From damage to people hurt, after Ceferino, Kiremidjian and Deierlein (2018)."""
