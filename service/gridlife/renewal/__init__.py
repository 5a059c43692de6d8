"""Whether to leave, repair or renew a line: from screening and cost-benefit to a signed decision.

It uses `reliability` and the layers below, but not `transformers`.
"""
