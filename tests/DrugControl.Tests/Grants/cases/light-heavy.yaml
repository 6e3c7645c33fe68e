format: 1
title: Adolescents, ten years, 12 million in total and 2.5 million a year
model: ../../Reference/models/light-heavy.yaml
horizon: 10
periods: 10
discount: 0.03
controls:
  awareness: {cost: 150000 * awareness + 900000 * awareness^2}
  counseling: {cost: 300 * counseling * L + 400000 * counseling^2}
  treatment: {cost: 900 * treatment * H + 800000 * treatment^2}
  rehabilitation: {cost: 300 * rehabilitation * T + 400000 * rehabilitation^2}
objective:
  burden: L + 2 * H + 0.8 * T
  unit: severity-weighted person-years of drug use
  value: 3000
budget: {total: 12000000, per_period: 2500000}
grants: {step: 5000}
