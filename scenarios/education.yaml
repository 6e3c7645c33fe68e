# An illustration: every cost, weight and range here is assumed. Put your own in their place.
format: 1
title: Reducing drug use in a community of 2,250
model: models/education.yaml
currency: USD
start_year: 2027
horizon: 10     # years of funding
periods: 10     # budget periods
follow_up: 10   # years after the funding in which its effects still count
discount: 0.03

parameters:
  awareness_cost: {value: 25, range: [17.5, 32.5], label: Cost per person reached by the campaign, source: assumed}
  counseling_cost: {value: 600, range: [420, 780], label: Cost per person counselled, source: assumed}
  treatment_cost: {value: 2000, range: [1400, 2600], label: Cost per person treated, source: assumed}
  rehabilitation_cost: {value: 100, range: [70, 130], label: Cost per person in aftercare, source: assumed}
  awareness_overhead: {value: 200000, label: Yearly overhead of awareness at full level, source: assumed}
  counseling_overhead: {value: 100000, label: Yearly overhead of counselling at full level, source: assumed}
  treatment_overhead: {value: 150000, label: Yearly overhead of treatment at full level, source: assumed}
  rehabilitation_overhead: {value: 80000, label: Yearly overhead of rehabilitation at full level, source: assumed}

# reach is people served a year. cost is money a year: a price for each of them, and an overhead
# that grows with the square of the level, since the last people are the hardest to reach.
controls:
  awareness:
    reach: awareness * S
    cost: awareness_cost * awareness * S + awareness_overhead * awareness^2
  counseling:
    reach: counseling * (M_E + M_UE)
    cost: counseling_cost * counseling * (M_E + M_UE) + counseling_overhead * counseling^2
  treatment:
    reach: treatment * H
    cost: treatment_cost * treatment * H + treatment_overhead * treatment^2
  rehabilitation:
    reach: rehabilitation * R
    cost: rehabilitation_cost * rehabilitation * R + rehabilitation_overhead * rehabilitation^2

objective:
  burden: M_E + M_UE + 2 * H   # a year of heavy use counts double
  unit: weighted person-years of drug use
  value: 5000   # what averting one is worth

budget: {total: 1500000}
grants: {}
