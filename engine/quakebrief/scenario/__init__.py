"""What-ifs: a study with its earthquake, hour, models or buildings changed."""
