"""Calibration as its definition reads: one asset at a time, everything worked out anew."""

import numpy as np


def retire_all(ages, quantities, rate_in, upper, lower, random):
    """(year from 0, age, quantity) of each retirement. `rate_in(year)` is in per cent."""
    order = np.argsort(ages, kind="stable")
    ages, quantities = np.asarray(ages)[order], np.asarray(quantities, dtype=float)[order]
    initial, carry, year, retirements = quantities.sum(), 0.0, 0, []
    while len(ages):
        quota, total = rate_in(year) * initial / 100 - carry, 0.0
        while len(ages) and total < quota - 1e-10 * initial:
            n = len(ages)
            old, young = round(n * (100 - lower) / 100), round(n * (100 - upper) / 100)
            sigma = 0
            if old < n and young < n:
                sigma = round(int(ages[old] - ages[young]) / 2)
                mu = round(int(ages[old] + ages[young]) / 2)
            if sigma < 1:
                sigma, mu = 1, ages[0]
            weights = np.exp(-(((ages - mu) / sigma) ** 2) / 2) / np.bincount(ages)[ages]
            drawn = np.searchsorted(np.cumsum(weights), random.random() * weights.sum(), "right")
            retirements.append((year, int(ages[drawn]), quantities[drawn]))
            total += quantities[drawn]
            ages, quantities = np.delete(ages, drawn), np.delete(quantities, drawn)
        carry = total - quota
        ages, year = ages + 1, year + 1
    return retirements


def age_reached_by(share, retirements):
    """The highest age of retirement that this share of the quantity reaches."""
    whole, summed = sum(quantity for _, _, quantity in retirements), 0.0
    for _, age, quantity in sorted(retirements, key=lambda each: -each[1]):
        summed += quantity
        if summed / whole >= share - 1e-10:
            return age
    raise ValueError(share)
