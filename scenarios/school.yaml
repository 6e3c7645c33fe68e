# An illustration: every cost, weight and range here is assumed. Put your own in their place.
format: 1
title: Reducing drug use in one school cohort
model: models/school.yaml
currency: USD
start_year: 2027
horizon: 4    # years of funding
periods: 12   # three terms a year
discount: 0.03

parameters:
  awareness_cost: {value: 60, range: [42, 78], label: Cost per student taught, source: assumed}
  counseling_cost: {value: 200, range: [140, 260], label: Cost per extra student counselled, source: assumed}
  treatment_cost: {value: 600, range: [420, 780], label: Cost per extra referral, source: assumed}
  rehabilitation_cost: {value: 400, range: [280, 520], label: Cost per student given better rehabilitation, source: assumed}
  awareness_overhead: {value: 40000, label: Yearly overhead of drug education at full level, source: assumed}
  counseling_overhead: {value: 50000, label: Yearly overhead of counselling at full level, source: assumed}
  treatment_overhead: {value: 30000, label: Yearly overhead of referral at full level, source: assumed}
  rehabilitation_overhead: {value: 20000, label: Yearly overhead of rehabilitation at full level, source: assumed}

# reach is people served a year. cost is money a year: a price for each of them, and an overhead
# that grows with the square of the level, since the last people are the hardest to reach.
controls:
  awareness:
    reach: awareness * S
    cost: awareness_cost * awareness * S + awareness_overhead * awareness^2
  counseling:
    reach: counseling_effect * counseling * I
    cost: counseling_cost * counseling_effect * counseling * I + counseling_overhead * counseling^2
  treatment:
    reach: treatment_effect * treatment * G
    cost: treatment_cost * treatment_effect * treatment * G + treatment_overhead * treatment^2
  rehabilitation:
    reach: rehabilitation * W
    cost: rehabilitation_cost * rehabilitation * W + rehabilitation_overhead * rehabilitation^2

objective:
  burden: I + 0.5 * G + 0.4 * W   # a year of use without help counts as 1
  final_burden: I + 0.5 * G + 0.4 * W   # use on leaving school counts for one more year
  unit: weighted student-years of drug use
  value: 2000   # what averting one is worth

budget: {per_period: 30000}
grants: {}
