# An illustration: every cost, weight and range here is assumed. Put your own in their place.
format: 1
title: Reducing drug use among adolescents
model: models/light-heavy.yaml
currency: USD
start_year: 2027
horizon: 10     # years of funding
periods: 10     # budget periods
follow_up: 10   # years after the funding in which its effects still count
discount: 0.03

parameters:
  awareness_cost: {value: 25, range: [17.5, 32.5], label: Cost per person reached by the campaign, source: assumed}
  counseling_cost: {value: 300, range: [210, 390], label: Cost per person counselled, source: assumed}
  treatment_cost: {value: 1500, range: [1050, 1950], label: Cost per extra admission, source: assumed}
  rehabilitation_cost: {value: 500, range: [350, 650], label: Cost per person given rehabilitation, source: assumed}
  awareness_overhead: {value: 900000, label: Yearly overhead of awareness at full level, source: assumed}
  counseling_overhead: {value: 400000, label: Yearly overhead of counselling at full level, source: assumed}
  treatment_overhead: {value: 800000, label: Yearly overhead of treatment at full level, source: assumed}
  rehabilitation_overhead: {value: 400000, label: Yearly overhead of rehabilitation at full level, source: assumed}

# reach is people served a year. cost is money a year: a price for each of them, and an overhead
# that grows with the square of the level, since the last people are the hardest to reach.
controls:
  awareness:
    reach: awareness * S
    cost: awareness_cost * awareness * S + awareness_overhead * awareness^2
  counseling:
    reach: counseling * L
    cost: counseling_cost * counseling * L + counseling_overhead * counseling^2
  treatment:
    reach: treatment_effect * treatment * H
    cost: treatment_cost * treatment_effect * treatment * H + treatment_overhead * treatment^2
  rehabilitation:
    reach: rehabilitation * (light_admission + heavy_admission)
    cost: rehabilitation_cost * rehabilitation * (light_admission + heavy_admission) + rehabilitation_overhead * rehabilitation^2

objective:
  burden: L + 2 * H + 0.8 * T   # a year of heavy use counts double
  unit: weighted person-years of drug use
  value: 3000   # what averting one is worth

budget: {total: 12000000, per_period: 2500000}
grants: {}
