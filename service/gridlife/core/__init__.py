"""What every domain runs on: access, jobs, parameters, the change log and webhooks.

It knows nothing of grids, and uses only `kit`.
"""
