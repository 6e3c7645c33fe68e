# An illustration: the districts are made up, and every size, cost, weight and range here is assumed.
format: 1
title: Sharing one budget among six districts
model: models/light-heavy.yaml
currency: USD
start_year: 2027
horizon: 5      # years of funding
periods: 5      # budget periods
follow_up: 10   # years after the funding in which its effects still count
discount: 0.03

# A row for each district, and a column for each starting size or parameter that differs.
# min_budget and max_budget bound a district's spend over the five years. An empty cell keeps the scenario's value.
regions: data/districts.csv

parameters:
  awareness_cost: {value: 25, range: [17.5, 32.5], label: Cost per person reached by the campaign, source: assumed}
  counseling_cost: {value: 300, range: [210, 390], label: Cost per person counselled, source: assumed}
  treatment_cost: {value: 1500, range: [1050, 1950], label: Cost per extra admission, source: assumed}
  rehabilitation_cost: {value: 500, range: [350, 650], label: Cost per person given rehabilitation, source: assumed}
  overhead: {value: 50, range: [35, 65], label: Yearly overhead of a programme at full level per adolescent, source: assumed}

# reach is people served a year. cost is money a year: a price for each of them, and an overhead that grows
# with the size of the district and with the square of the level, since the last people are the hardest to reach.
controls:
  awareness:
    reach: awareness * S
    cost: awareness_cost * awareness * S + overhead * population * awareness^2
  counseling:
    reach: counseling * L
    cost: counseling_cost * counseling * L + overhead * population * counseling^2
  treatment:
    reach: treatment_effect * treatment * H
    cost: treatment_cost * treatment_effect * treatment * H + overhead * population * treatment^2
  rehabilitation:
    reach: rehabilitation * (light_admission + heavy_admission)
    cost: rehabilitation_cost * rehabilitation * (light_admission + heavy_admission) + overhead * population * rehabilitation^2

objective:
  burden: L + 2 * H + 0.8 * T   # a year of heavy use counts double
  unit: weighted person-years of drug use
  value: 3000   # what averting one is worth

budget: {total: 15000000}   # for all the districts together
grants: {}
