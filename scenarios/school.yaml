format: 1
title: One school cohort, four years, 30,000 a term
model: models/school.yaml
horizon: 4
periods: 12
discount: 0.03
controls:
  awareness: {cost: 60 * awareness * S + 40000 * awareness^2}
  counseling: {cost: 150 * counseling * I + 50000 * counseling^2}
  treatment: {cost: 300 * treatment * G + 30000 * treatment^2}
  rehabilitation: {cost: 400 * rehabilitation * W + 20000 * rehabilitation^2}
objective:
  burden: I + 0.5 * G + 0.4 * W
  final_burden: I + 0.5 * G + 0.4 * W
  unit: severity-weighted student-years of drug abuse
  value: 2000
budget: {per_period: 30000}
