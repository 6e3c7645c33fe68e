# Eight strategies, counting no intervention, and twelve uncertain inputs. Every range is assumed.
format: 1
title: The draws benchmark
model: ../DrugControl.Tests/Reference/models/light-heavy.yaml
horizon: 10
periods: 10
discount: 0.03
parameters:
  beta: {value: 1.5, range: [1, 2]}
  psi: {value: 0.5, distribution: beta, sd: 0.1}
  alpha1: {value: 0.3, distribution: gamma, sd: 0.06}
  alpha3: {value: 0.45, distribution: gamma, sd: 0.09}
  rho: {value: 0.5, distribution: lognormal, sd: 0.1}
  gamma: {value: 0.5, distribution: normal, sd: 0.08}
  awareness_effect: {value: 0.5, distribution: beta, sd: 0.12}
  counseling_effect: {value: 0.6, range: [0.2, 0.9], distribution: triangular}
  treatment_effect: {value: 0.6, range: [0.3, 0.9]}
  rehabilitation_effect: {value: 0.5, range: [0.2, 0.8]}
  counseling_cost: {value: 300, distribution: gamma, sd: 60}
  treatment_cost: {value: 900, distribution: gamma, sd: 180}
controls:
  awareness: {cost: 150000 * awareness + 900000 * awareness^2}
  counseling: {cost: counseling_cost * counseling * L + 400000 * counseling^2}
  treatment: {cost: treatment_cost * treatment * H + 800000 * treatment^2}
  rehabilitation: {cost: 300 * rehabilitation * T + 400000 * rehabilitation^2}
objective:
  burden: L + 2 * H + 0.8 * T
  unit: severity-weighted person-years of drug use
  value: 700
budget: {total: 16000000}
strategies:
  Awareness: {awareness: 0.75}
  Counselling: {counseling: 0.75}
  Treatment: {treatment: 0.75}
  Rehabilitation: {rehabilitation: 0.5}
  Light touch: {awareness: 0.25, counseling: 0.25, treatment: 0.25}
  Half of everything: {awareness: 0.5, counseling: 0.5, treatment: 0.5, rehabilitation: 0.5}
  Front-loaded: {awareness: [1, 1, 0.75, 0.75, 0.5, 0.5, 0.25, 0.25, 0, 0], treatment: [1, 1, 1, 0.5, 0.5, 0.5, 0, 0, 0, 0]}
