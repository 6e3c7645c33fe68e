format: 1
title: A town of 100,000, ten years, 3 million a year with carry-over
model: ../../Reference/models/secret-public.yaml
horizon: 10
periods: 10
discount: 0.03
controls:
  awareness: {cost: 300000 * awareness + 1500000 * awareness^2}
  counseling: {cost: 900 * counseling * D2 + 800000 * counseling^2}
  treatment: {cost: 2400 * treatment * A + 1500000 * treatment^2}
  rehabilitation: {cost: 1500 * rehabilitation * (R1 + 0.5 * treatment * A) + 500000 * rehabilitation^2}
objective:
  burden: 0.1 * (D1 + D2) + 0.4 * A + 0.3 * R1 + 20 * deaths
  unit: DALYs
  minimize: burden
budget: {per_period: 3000000, carry_over: true}
grants: {step: 5000, max_change: 0.1}
