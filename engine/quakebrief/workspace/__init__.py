"""What is kept between visits: the inspections database."""
