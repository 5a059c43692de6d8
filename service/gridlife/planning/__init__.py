"""Which work to do in which year within a budget: the portfolio and the rolling plan.

It uses `renewal`, `transformers` and the layers below, but not `cohorts`.
"""
