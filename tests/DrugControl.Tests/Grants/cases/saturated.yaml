format: 1
currency: USD
model: county.yaml
start_year: 2027
horizon: 5
periods: 5
discount: 0.03
controls:
  treatment: {reach: extra, cost: place_cost / 0.8 * extra}
  naloxone: {reach: naloxone * U, cost: kit_cost * naloxone * U}
objective: {burden: deaths, unit: overdose deaths, minimize: burden}
budget: {per_period: 2400000, carry_over: true}
grants: {step: 5000}
