# Not yet fitted: the starting sizes and rates are first guesses.
format: 1
title: Reducing opioid harm in the United States
setting: United States, people aged 12 and over
perspective: The payer of the four programmes. Savings in other health care, justice and work are left out.
currency: USD
price_year: 2017
notes:
  - The data end in 2019, and all later figures are projections. Overdose deaths then rose by 38% in 2020, which the fit did not foresee; a further rise in death rates is assumed. The effects of awareness, counselling and rehabilitation have no source.
  - Treatment means methadone, as the data leave out buprenorphine. Its effect on deaths comes from observational studies, and may be overstated. Only overdose deaths are counted. Naloxone is not modelled.
  - The household survey misses much heroin use. Its figures are multiplied by 3.1, as in the FDA's SOURCE model.
  - Most unit costs and the effect of methadone were taken from abstracts or second-hand reports. Check them before a decision rests on them.
model: models/us-opioids.yaml
start_year: 2020
start_time: 18
initial: {S: 263000000, M: 6200000, D: 1700000, H: 1600000, TD: 180000, TH: 180000, RD: 1400000, RH: 1300000}
horizon: 10
periods: 10
follow_up: 20   # prevention takes many years to reach disorder and death
discount: 0.03

# Every range and sd is assumed, also where the value has a source.
parameters:
  campaign_cost: {value: 10, distribution: gamma, sd: 4, label: Yearly campaign cost for each young person, source: "Secker-Walker et al., Tob Control 1997;6:207 (tobacco, a proxy): 8 to 41 USD of 1996 over four years; the midpoint, times 1.6 for prices", assumed: true}
  audience: {value: 0.15, label: Share of people that a full campaign addresses, source: assumed}
  counseling_cost: {value: 494, distribution: gamma, sd: 150, label: Cost of a brief intervention, source: "A 2008 study of 110 programmes, as restated by The Highlands Current, 2017-10-06 (second-hand)"}
  methadone_cost: {value: 6552, distribution: gamma, sd: 1300, label: Cost of a year on methadone, source: "NIDA, Medications to Treat Opioid Use Disorder (a preliminary estimate, about 2016)"}
  aftercare_cost: {value: 2823, distribution: gamma, sd: 850, label: Cost of 18 weeks of outpatient care, source: "A 2008 study of 110 programmes, as restated by The Highlands Current, 2017-10-06 (second-hand)"}
  strain: {value: 0.5, range: [0.1, 0.9], label: Rise in unit costs at full level, source: assumed}
  utility_well: {value: 0.85, range: [0.8, 0.9], label: Utility with no disorder or in remission, source: assumed}
  utility_rx: {value: 0.626, distribution: beta, sd: 0.05, label: Utility in prescription disorder, source: "RESPOND model inputs, Syndemics Lab (untreated, not injecting)"}
  utility_heroin: {value: 0.512, distribution: beta, sd: 0.05, label: Utility in heroin disorder, source: "RESPOND model inputs, Syndemics Lab (untreated, injecting)"}
  utility_treated: {value: 0.758, distribution: beta, sd: 0.04, label: Utility on methadone, source: "RESPOND model inputs, Syndemics Lab (on methadone and not using, so generous)"}
  death_loss: {value: 18, range: [13, 23], label: Discounted QALYs lost with an overdose death, source: assumed}

# Unit costs rise with the level, since the last people are the hardest to reach. An admission pays for its whole stay.
controls:
  awareness:
    reach: audience * awareness * S
    cost: campaign_cost * audience * awareness * S * (1 + strain * awareness)
  counseling:
    reach: counseling_cover * counseling * M
    cost: counseling_cost * counseling_cover * counseling * M * (1 + strain * counseling)
  treatment:
    reach: extra_admission * treatment * (D + H)
    cost: methadone_cost / leaving * extra_admission * treatment * (D + H) * (1 + strain * treatment)
  rehabilitation:
    reach: rehabilitation * leaving * (TD + TH)
    cost: aftercare_cost * rehabilitation * leaving * (TD + TH) * (1 + strain * rehabilitation)

objective:
  burden: (utility_well - utility_rx) * D + (utility_well - utility_heroin) * H + (utility_well - utility_treated) * (TD + TH) + death_loss * deaths
  unit: QALYs lost
  value: 50000   # assumed

budget: {total: 20000000000, per_period: 2500000000}   # assumed

