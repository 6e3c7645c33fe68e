format: 1
title: Education model, ten years, 1.5 million in total
model: models/education.yaml
horizon: 10
periods: 10
discount: 0.03
controls:
  awareness: {cost: 40000 * awareness + 200000 * awareness^2}
  counseling: {cost: 600 * counseling * (M_E + M_UE) + 100000 * counseling^2}
  treatment: {cost: 2000 * treatment * H + 150000 * treatment^2}
  rehabilitation: {cost: 100 * rehabilitation * R + 80000 * rehabilitation^2}
objective:
  burden: M_E + M_UE + 2 * H
  unit: severity-weighted person-years of addiction
  value: 5000
budget: {total: 1500000}
