"""Work orders: from a finding or a plan to finished work in the register."""
