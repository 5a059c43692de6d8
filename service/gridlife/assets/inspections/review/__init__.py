"""A planner's word on held observations and on reused ids. What was sent is never changed."""
