format: 1
model:
  compartments: {U: 1000, T: 0}
  controls: {treat: {}}
  define:
    outreach: max(0, 1 - ((t - 32) / 0.0003)^2)
    window: max(0, min(1, 100 * (t - 24) / 0.0005)) - max(0, min(1, 100 * ((t - 24) / 0.0005 - 1)))
  flows:
    onset: -> U; 15.625
    entry: U -> T; (0.003125 + 7000 * outreach) * treat * U
    quit: U -> ; 0.015625 * U
    relapse: T -> U; 0.015625 * T
horizon: 64
controls:
  treat: {cost: 550 * treat^2, levels: [0, 0.5, 1]}
objective: {burden: U}
constraints: {always: [U + 200 * window <= 1188]}
