"""What several pages draw: sections, the look of charts, the base map, and users' text made safe."""
