"""What assembles and runs the domains: the application, the command, backups and monitoring.

It may use everything, and only the workers use it.
"""
