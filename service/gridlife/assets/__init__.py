"""What the company owns and what is known of it: the register, observations, condition and faults.

It uses `core`, `kit` and `engine`.
"""
