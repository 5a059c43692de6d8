"""What an inspector is asked at each pylon, and how to grade it."""
