# A fit to US figures for 2002 to 2019, and the source of the built-in us-opioids. It starts in 2002, with the data, and
# runs on first guesses until it is fitted. Its horizon, costs and budget pass to the scenario that goes on from the fit:
#   drugcontrol calibrate THIS_FILE --out plan.yaml
format: 1
title: Reducing opioid harm in the United States
setting: United States, people aged 12 and over
perspective: The payer of the four programmes. Savings in other health care, justice and work are left out.
currency: USD
price_year: 2017
notes:
  - The data end in 2019, and all later figures are projections. Overdose deaths then rose by 38% in 2020, which the fit did not foresee; a further rise in death rates is assumed. The effects of awareness and counselling are assumed, and trials found none.
  - Fitted to 2016 only, the model overshot the overdose deaths of 2017 to 2019 by 40%, where a straight line was out by 23%. Rely on the differences between plans more than on the level of deaths.
  - Treatment means methadone, as the data leave out buprenorphine. Its effect on deaths comes from observational studies, and may be overstated. Only overdose deaths are counted. Naloxone is not modelled.
  - The household survey misses much heroin use. Its figures are multiplied by 3.1, as in the FDA's SOURCE model.
  - Most unit costs and the effect of methadone were taken from abstracts or second-hand reports. Check them before a decision rests on them.
model: models/us-opioids.yaml
start_year: 2002
horizon: 10
periods: 5      # budgets of two years each
follow_up: 20   # prevention takes many years to reach disorder and death
discount: 0.03

# Every range and sd is assumed, also where the value has a source.
parameters:
  heroin_undercount: {value: 3.1112, distribution: lognormal, sd: 0.6, label: People with heroin disorder for each that the survey finds, source: "Lim et al., PNAS 2022 (the SOURCE model)"}
  survey_change: {value: 0.2, label: Rise in reported misuse from 2015}
  initiation_change: {value: 0.4, label: Rise in reported new misuse from 2015}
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
    evidence: assumed
    finding: Five trials of media campaigns together found no effect on drug use, and two campaigns did harm (Allara et al., BMJ Open 2015).
  counseling:
    reach: counseling_cover * counseling * M
    cost: counseling_cost * counseling_cover * counseling * M * (1 + strain * counseling)
    evidence: assumed
    finding: A trial of brief counselling in primary care found no effect on drug use (Saitz et al., JAMA 2014).
  treatment:
    reach: extra_admission * treatment * (D + H)
    cost: methadone_cost / leaving * extra_admission * treatment * (D + H) * (1 + strain * treatment)
    evidence: observational
    effect: treated_risk
    finding: In cohorts, overdose deaths were about 80% lower on methadone than off it (Sordo et al., BMJ 2017).
  rehabilitation:
    reach: rehabilitation * leaving * (TD + TH)
    cost: aftercare_cost * rehabilitation * leaving * (TD + TH) * (1 + strain * rehabilitation)
    evidence: assumed
    finding: In trials, psychotherapy added to medication did not clearly raise abstinence or retention (Cochrane review CD004147).

objective:
  burden: (utility_well - utility_rx) * D + (utility_well - utility_heroin) * H + (utility_well - utility_treated) * (TD + TH) + death_loss * deaths
  unit: QALYs lost
  value: 50000   # assumed

budget: {total: 20000000000, per_period: 5000000000}   # assumed
grants: {}

# The figures are from the National Survey on Drug Use and Health and N-SSATS (SAMHSA) and the National Vital Statistics System
# (CDC), as tabulated for the FDA's SOURCE model: Lim et al., PNAS 2022, doi:10.1073/pnas.2115714119.
# A survey runs all year, so it is set against the year's mean: a total over one year. The 5% errors are assumed.
calibration:
  data: data/us-opioids.csv
  time: year
  series:
    overdose_deaths: {total: deaths, error: 5%, label: Overdose deaths}
    rx_misuse: {total: M * (1 + survey_change * (1 + tanh(50 * (t - 13))) / 2), error: rx_misuse_se, label: Prescription misuse}
    rx_disorder: {total: D, error: rx_disorder_se, label: Prescription disorder}
    heroin_disorder: {total: H / heroin_undercount, error: heroin_disorder_se, label: Heroin disorder (as surveyed)}
    methadone_clients: {total: TD + TH, error: 5%, label: Methadone clients}
    rx_misuse_initiation: {total: initiation * (1 + initiation_change * (1 + tanh(50 * (t - 13))) / 2), error: rx_misuse_initiation_se, label: New prescription misuse}
  fit:
    misuse_2002: [5000000, 15000000]
    rx_2002: [800000, 3000000]
    heroin_2002: [200000, 2000000]
    clients_2002: [100000, 400000]
    beta: [0.1, 0.5]
    beta_fall: [0, 0.7]
    quitting: [0.05, 0.5]
    onset: [0.005, 0.2]
    switching: [0.005, 0.5]
    admission: [0.02, 0.3]
    rx_overdose: [0.0005, 0.02]
    heroin_overdose: [0.001, 0.03]
    fentanyl_overdose: [0.001, 0.06]
    fentanyl_time: [11, 18]
    survey_change: [0, 1]
    initiation_change: [0, 1]
