"""The USGS's files: ShakeMaps, ruptures, aftershock forecasts and hazard curves."""
