"""An OpenQuake scenario job, rewritten as a study."""
