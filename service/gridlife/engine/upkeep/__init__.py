"""The condition method: how components age, are graded, and are replaced by ordinary upkeep.

`phases` has the model, `records` and `filtering` tell each component's state today, `fit` and
`faults` learn the model from a company's data, `course` carries states into the future, and
`measures` values work on many lines at once. For a cost-benefit case, `plans` follows one line
under any work, `line` makes outages and money of that, `fates` and `simulating` draw it, and
`surveying` tells what a survey is worth.

An array of states has three axes: the possible life, the component or group, and the state.
"""
