"""The "history" calibration: the same buildings, damage and fields, with consequences that follow past earthquakes.

Deaths come from a *lethal collapse*, which needs far more shaking than complete damage does. Tolls tell only its
chance times its lethality, so it is never shown as a count of fallen buildings. docs/casualties.md has the equations.
"""
