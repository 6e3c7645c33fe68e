format: 1
title: Risk groups, twenty years, no budget limit
model: models/risk-groups.yaml
horizon: 20
periods: 10
discount: 0.03
controls:
  awareness: {cost: 20000 * awareness^2}
  counseling: {cost: 100 * counseling * S_d + 15000 * counseling^2}
  treatment: {cost: 1500 * treatment * I_D + 20000 * treatment^2}
  rehabilitation: {cost: 500 * rehabilitation * (T_p + T_H) + 10000 * rehabilitation^2}
objective:
  burden: I_D + 0.2 * P + 0.3 * (T_p + T_H)
  unit: severity-weighted person-years of drug abuse
  value: 10000
