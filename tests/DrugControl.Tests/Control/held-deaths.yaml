format: 1
currency: USD
start_year: 2027
horizon: 5
periods: 5
follow_up: 5
discount: 0.03
controls:
  treatment: {reach: extra, cost: place_cost / 0.8 * extra}
  naloxone: {reach: naloxone * U, cost: kit_cost * naloxone * U}
objective: {burden: deaths, unit: overdose deaths, minimize: cost}
constraints: {at_end: [deaths <= 170]}
model:
  compartments:
    U: {initial: 12000, label: Untreated}
    T: {initial: 2500, label: In treatment}
  parameters:
    overdose: {value: 0.0166, range: [0.013, 0.02], label: Overdose death rate}
    naloxone_effect: {value: 0.15, range: [0.05, 0.25], label: Naloxone effect}
    place_cost: {value: 6500, range: [5000, 8000], label: Cost of a year in treatment}
    kit_cost: {value: 150, range: [100, 200], label: Naloxone cost}
  controls:
    treatment: {label: Buprenorphine}
    naloxone: {label: Naloxone}
  define:
    prevalence: U + T
    deaths: untreated_deaths + treated_deaths
    risk: overdose * (1 - naloxone_effect * naloxone)
    extra: 0.1 * treatment * U
  flows:
    new_cases: -> U; 1700
    admissions: U -> T; 0.17 * U + extra
    dropouts: T -> U; 0.6 * T
    completions: T -> ; 0.2 * T
    remissions: U -> ; 0.08 * U
    untreated_deaths: U -> ; risk * U
    treated_deaths: T -> ; 0.25 * risk * T
