# An illustration: every cost, weight and range here is assumed. Put your own in their place.
format: 1
title: Reducing harm from drugs in a town of 100,000
model: models/secret-public.yaml
currency: USD
start_year: 2027
horizon: 10     # years of funding
periods: 10     # budget periods
follow_up: 10   # years after the funding in which its effects still count
discount: 0.03

parameters:
  awareness_cost: {value: 3, range: [2.1, 3.9], label: Cost per person reached by the campaign, source: assumed}
  counseling_cost: {value: 900, range: [630, 1170], label: Cost per person counselled, source: assumed}
  treatment_cost: {value: 6000, range: [4200, 7800], label: Cost per extra admission, source: assumed}
  rehabilitation_cost: {value: 2000, range: [1400, 2600], label: Cost per person given rehabilitation, source: assumed}
  awareness_overhead: {value: 1500000, label: Yearly overhead of awareness at full level, source: assumed}
  counseling_overhead: {value: 800000, label: Yearly overhead of counselling at full level, source: assumed}
  treatment_overhead: {value: 1500000, label: Yearly overhead of treatment at full level, source: assumed}
  rehabilitation_overhead: {value: 500000, label: Yearly overhead of rehabilitation at full level, source: assumed}

# reach is people served a year. cost is money a year: a price for each of them, and an overhead
# that grows with the square of the level, since the last people are the hardest to reach.
controls:
  awareness:
    reach: awareness * population
    cost: awareness_cost * awareness * population + awareness_overhead * awareness^2
  counseling:
    reach: counseling * D2
    cost: counseling_cost * counseling * D2 + counseling_overhead * counseling^2
  treatment:
    reach: treatment_effect * treatment * A
    cost: treatment_cost * treatment_effect * treatment * A + treatment_overhead * treatment^2
  rehabilitation:
    reach: rehabilitation * admission
    cost: rehabilitation_cost * rehabilitation * admission + rehabilitation_overhead * rehabilitation^2

objective:
  burden: 0.1 * (D1 + D2) + 0.4 * A + 0.3 * R1 + 20 * deaths   # disability weights, and 20 years lost to a death
  unit: DALYs
  minimize: burden   # the most health that the budget can buy

budget: {per_period: 3000000, carry_over: true}   # unspent money passes to later years
grants: {}
