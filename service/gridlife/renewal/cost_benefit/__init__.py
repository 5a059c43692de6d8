"""The cost-benefit analysis: leave a line, repair it or renew it."""
