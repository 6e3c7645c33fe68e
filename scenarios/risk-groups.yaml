# An illustration: every cost, weight and range here is assumed. Put your own in their place.
format: 1
title: Prevention or treatment in a small community with two risk groups
model: models/risk-groups.yaml
currency: USD
start_year: 2027
horizon: 20     # years of funding
periods: 10     # budget periods
follow_up: 10   # years after the funding in which its effects still count
discount: 0.03

parameters:
  awareness_cost: {value: 25, range: [17.5, 32.5], label: Cost per person reached by the campaign, source: assumed}
  counseling_cost: {value: 100, range: [70, 130], label: Cost per person counselled, source: assumed}
  treatment_cost: {value: 3000, range: [2100, 3900], label: Cost per extra admission, source: assumed}
  rehabilitation_cost: {value: 500, range: [350, 650], label: Cost per person given rehabilitation, source: assumed}
  awareness_overhead: {value: 20000, label: Yearly overhead of awareness at full level, source: assumed}
  counseling_overhead: {value: 15000, label: Yearly overhead of counselling at full level, source: assumed}
  treatment_overhead: {value: 20000, label: Yearly overhead of treatment at full level, source: assumed}
  rehabilitation_overhead: {value: 10000, label: Yearly overhead of rehabilitation at full level, source: assumed}

# reach is people served a year. cost is money a year: a price for each of them, and an overhead
# that grows with the square of the level, since the last people are the hardest to reach.
controls:
  awareness:
    reach: awareness * (S_d + S_i)
    cost: awareness_cost * awareness * (S_d + S_i) + awareness_overhead * awareness^2
  counseling:
    reach: counseling * S_d
    cost: counseling_cost * counseling * S_d + counseling_overhead * counseling^2
  treatment:
    reach: treatment_effect * treatment * I_D
    cost: treatment_cost * treatment_effect * treatment * I_D + treatment_overhead * treatment^2
  rehabilitation:
    reach: rehabilitation * (T_p + T_H)
    cost: rehabilitation_cost * rehabilitation * (T_p + T_H) + rehabilitation_overhead * rehabilitation^2

objective:
  burden: I_D + 0.2 * P + 0.3 * (T_p + T_H)   # a year of untreated use counts as 1
  unit: weighted person-years of drug use
  value: 10000   # what averting one is worth

# With no budget, the plan funds whatever is worth its cost. To set one:
# budget: {total: 300000}

grants: {}
