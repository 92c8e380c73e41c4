"""One concrete earthquake to play in an exercise."""
