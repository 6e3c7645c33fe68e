# Opioid use disorder in one place. With no new funding it is in a steady state at the place's latest deaths: every starting size and
# every inflow is worked out from those deaths and the population. docs/opioids.md describes it.
# Money is in US dollars of 2025, by the consumer price index: 1.31 times those of 2017, 1.19 those of 2021 and 1.06 those of 2023.
format: 1
name: opioids
title: Opioid use disorder and overdose deaths in one place
source: Designed for DrugControl

compartments:
  S: {initial: residents - misusing - untreated - treated - remitted, label: No opioid misuse}
  M: {initial: misusing, label: Misuse without disorder}
  U: {initial: untreated, label: Untreated disorder}
  B: {initial: on_buprenorphine, label: On buprenorphine}
  D: {initial: on_methadone, label: On methadone}
  R: {initial: remitted, label: Early remission}
  H: {initial: 0, label: Remission with recovery housing}
  # Tallies, which are no part of the population.
  P: {initial: 0, label: Pupils taught}
  Y: {initial: 0, label: Young adults once taught}

parameters:
  # The place. A scenario's `place` sets the first three.
  residents: {value: 340_003_797, label: Residents, source: "US Census Bureau, 2024"}
  counted_deaths: {value: 54_045, label: Deaths a year at the latest count, source: "CDC WONDER, 2024"}
  data_age: {value: 0.5, label: Years from the latest count to the start, source: The dates of the count and the plan}
  opioid_share: {value: 1, label: Share of the counted deaths that involve opioids, source: The count is of opioid deaths}
  usual_death_rate: {value: 0.000159, label: US opioid deaths for each resident, source: "CDC WONDER, 2024: 54,045 among 340.0 million"}
  usual_disorder:
    value: 0.0233
    label: US share of residents with a disorder
    source: "Krawczyk et al., Int J Drug Policy 2022;110:103786: 7.63 million in 2019, adjusted for undercount"
  disorder_error: {value: 1, distribution: lognormal, sd: 0.45, range: [0.25, 3], label: The number with a disorder, source: A multiple of the estimate, assumed: true}
  medication_share:
    value: 0.134
    label: US share of those with a disorder who are on medication
    source: "Krawczyk et al., Int J Drug Policy 2022;110:103786: 1.02 million in 2019"
  treatment_error: {value: 1, distribution: lognormal, sd: 0.5, range: [0.2, 3], label: People already on medication, source: A multiple of the estimate, assumed: true}
  methadone_share: {value: 0.4, label: Share of those on medication who take methadone, source: "N-SSATS, 2019: 408,550 clients, of the 1.02 million above"}
  usual_kits:
    value: 0.55
    label: Usual naloxone kits a year for each person with a disorder
    source: "FDA SOURCE model: 0.9 million kits in 2017 and 2.3 million in 2020, with that rise carried on to 2025"
    assumed: true
  kits_error: {value: 1, distribution: lognormal, sd: 0.6, label: Naloxone already handed out, source: A multiple of the estimate, assumed: true}

  # The course of deaths with no new funding.
  trend:
    value: 0
    distribution: normal
    sd: 1
    range: [-3, 3]
    label: Whether deaths fall or rise anyway
    source: "In standard deviations of the changes in US states' opioid deaths (CDC WONDER)"
  trend_limit: {value: 0.8, label: Long-run standard deviation of the log of deaths, source: assumed}
  trend_years: {value: 3, label: Years over which that deviation builds up, source: "Set so that it is 0.23 after one year, as in the states from 1999 to 2009 (CDC WONDER)"}

  # The course of a disorder.
  mu: {value: 0.009, label: Death rate of the general population, source: assumed}
  other_deaths:
    value: 0.00978
    distribution: lognormal
    sd: 0.0013
    label: Excess death rate from other causes when untreated
    source: "Fairley et al., JAMA Psychiatry 2021;78:767, Table 1"
  onset: {value: 0.053, label: Onset of disorder among those who misuse, source: "The us-opioids model, fitted to NSDUH, 2002 to 2019"}
  quitting: {value: 0.164, label: Stopping misuse, source: "The us-opioids model, fitted to NSDUH, 2002 to 2019"}
  remission:
    value: 0.068
    distribution: lognormal
    sd: 0.02
    label: Remission without medication
    source: "FDA SOURCE model (Lim et al., PNAS 2022); the spread is assumed"
  relapse:
    value: 0.33
    range: [0.08, 0.58]
    label: Relapse from early remission
    source: "FDA SOURCE model (Lim et al., PNAS 2022): between its rates for prescription and heroin disorder"
  recovery: {value: 0.15, distribution: lognormal, sd: 0.05, label: Lasting recovery from early remission, source: assumed}

  # Effects. Those from observational studies are raised to the power of causal_share, which moves them towards none.
  causal_share: {value: 0.7, distribution: beta, sd: 0.15, label: Share of an observed effect that is real, source: assumed}
  buprenorphine_ratio:
    value: 0.304
    distribution: lognormal
    sd: 0.078
    label: Overdose deaths on buprenorphine against off it
    source: "Sordo et al., BMJ 2017;357:j1550: 1.4 against 4.6 per 1,000 person-years, with the spread of its ratio for all deaths"
  methadone_ratio:
    value: 0.205
    distribution: lognormal
    sd: 0.02
    label: Overdose deaths on methadone against off it
    source: "Sordo et al., BMJ 2017;357:j1550: 2.6 against 12.7 per 1,000 person-years, with the spread of its ratio for all deaths"
  other_deaths_ratio: {value: 0.325, label: Excess deaths from other causes on medication against off it, source: "Fairley et al., JAMA Psychiatry 2021;78:767, Table 1"}
  buprenorphine_dropout: {value: 1.609, distribution: gamma, sd: 0.36, label: Leaving buprenorphine, source: "Fairley et al., JAMA Psychiatry 2021;78:767, Table 1"}
  methadone_dropout: {value: 1.051, distribution: gamma, sd: 0.3, label: Leaving methadone, source: "Fairley et al., JAMA Psychiatry 2021;78:767, Table 1"}
  treated_remission: {value: 1.5, range: [1, 2], label: Remission on medication against off it, source: assumed}
  school_ratio:
    value: 0.8
    distribution: lognormal
    sd: 0.1
    label: Starting misuse after school and family prevention
    source: "Spoth et al., Am J Public Health 2013;103:665, study 3: 20 to 21% lower; the spread is assumed"
  media_ratio:
    value: 0.97
    distribution: lognormal
    sd: 0.12
    label: Young people's drug use under a media campaign
    source: "Allara et al., BMJ Open 2015;5:e007449: a standardised difference of -0.02 (-0.15 to 0.12), as an odds ratio"
  media_relevance: {value: 0.5, range: [0, 1], label: Share of a campaign's effect on drug use that holds for opioids, source: assumed}
  youth_share: {value: 0.3, range: [0.15, 0.45], label: Share of new misuse that is among young people, source: assumed}
  counseling_ratio:
    value: 0.986
    distribution: lognormal
    sd: 0.12
    label: Leaving medication with added counselling
    source: "Fairley et al., JAMA Psychiatry 2021;78:767, Table 1: 0.77 to 1.24"
  incentives_abstinence:
    value: 0.58
    distribution: normal
    sd: 0.143
    label: Gain in abstinence with contingency management
    source: "Bolivar et al., JAMA Psychiatry 2021;78:1092: Cohen's d, 0.30 to 0.86"
  usual_abstinence: {value: 0.4, label: Share of patients on medication who use no illicit opioids, source: assumed}
  incentives_ratio: {value: 0.75, distribution: triangular, range: [0.45, 1.05], label: Leaving medication with contingency management, source: assumed}
  jail_ratio:
    value: 0.48
    distribution: lognormal
    sd: 0.071
    label: Overdose deaths after release with medication in jail
    source: "Friedmann et al., NEJM 2025, doi:10.1056/NEJMsa2415987: 0.36 to 0.64"
  released_share: {value: 0.15, label: Share of the untreated who leave jail in a year, source: assumed}
  release_deaths: {value: 0.13, range: [0.06, 0.2], label: Share of untreated deaths that follow a release, source: assumed}
  housing_ratio:
    value: 0.65
    distribution: lognormal
    sd: 0.107
    label: Relapse in the year of a stay in recovery housing
    source: "Sober living houses in California, doi:10.1080/00952990.2023.2245123: an odds ratio of 0.47 to 0.89"
  naloxone_ratio:
    value: 0.87
    distribution: lognormal
    sd: 0.123
    label: Deaths with ample naloxone against the supply of 2020
    source: "Our random-effects mean, 0.66 to 1.14, of Walley et al., BMJ 2013;346:f174; both years of Dowd 2023, doi:10.1002/hec.4755; and the HEALing Communities Study, NEJM 2024"
  studied_kits: {value: 0.3, label: Naloxone kits a year for each person with a disorder in 2020, source: "FDA SOURCE model: 2.3 million kits"}
  kits_scale:
    value: 0.23
    range: [0.16, 0.3]
    label: Kits a year for each person with a disorder that close 63% of the gap in cover
    source: "Fitted to the curves of Irvine et al., Lancet Public Health 2022;7:e210: the middle half of 12 states"

  # How far each programme can go, and how long prevention takes.
  cohort_share: {value: 0.0125, label: Share of residents in one school year, source: assumed}
  school_years: {value: 5, label: Years from school prevention to the ages at risk, source: assumed}
  youth_years: {value: 10, label: Years for which the young are at risk, source: assumed}
  school_limit: {value: 0.8, label: Most of a school year that prevention can reach, source: assumed}
  patient_limit: {value: 0.6, label: Most of the patients that counselling or incentives can reach, source: assumed}
  buprenorphine_limit: {value: 0.25, label: Most of the untreated who can start buprenorphine in a year, source: assumed}
  methadone_limit: {value: 0.06, label: Most of the untreated who can start methadone in a year, source: assumed}
  jail_limit: {value: 0.6, label: Most of those released that treatment in jail can add, source: assumed}
  housing_limit: {value: 0.4, label: Most of those who remit that recovery housing can take, source: assumed}
  naloxone_limit: {value: 1, label: Most new kits a year for each person with a disorder, source: assumed}
  strain: {value: 0.5, range: [0.1, 0.9], label: Rise in a programme's unit cost at its limit, source: assumed}

  # Prices. Their spreads are assumed.
  school_price: {value: 440, distribution: gamma, sd: 90, label: Cost of school and family prevention for a pupil, source: "WSIPP, PROSPER, 2024: 418 in dollars of 2023"}
  media_price: {value: 15, distribution: gamma, sd: 6, label: Yearly cost of a campaign for a young person, source: assumed}
  counseling_price: {value: 5400, distribution: gamma, sd: 1100, label: Cost of a year of counselling, source: "Claypool et al., JAMA Health Forum 2023;4:e231080: 4,540 in dollars of 2021"}
  incentives_price: {value: 4250, distribution: gamma, sd: 850, label: Cost of a year of contingency management, source: "Claypool et al., JAMA Health Forum 2023;4:e231080: 3,578 in dollars of 2021"}
  buprenorphine_price: {value: 7900, distribution: gamma, sd: 1600, label: Cost of a year on buprenorphine, source: "Claypool et al., JAMA Health Forum 2023;4:e231080: 6,650 in dollars of 2021"}
  methadone_price: {value: 8700, distribution: gamma, sd: 1700, label: Cost of a year on methadone, source: "Claypool et al., JAMA Health Forum 2023;4:e231080: 7,294 in dollars of 2021"}
  jail_price: {value: 2885, distribution: gamma, sd: 600, label: Cost of treating a person in jail, source: "A budget impact tool for jails and prisons, PMC10084043, as published"}
  housing_price: {value: 4500, distribution: gamma, sd: 1500, label: Cost of six months in recovery housing, source: assumed}
  naloxone_price: {value: 67, distribution: gamma, sd: 15, label: Cost of a naloxone kit handed out, source: "24 for the kit (CalRx, 2025) and 43 to hand it out (Subst Abus 2021;43:692)"}

  # Costs that no grant pays.
  untreated_care: {value: 9030, label: Yearly excess health care when untreated, source: "Claypool et al., JAMA Health Forum 2023;4:e231080: 7,598 in dollars of 2021"}
  treated_care: {value: 7220, label: Yearly excess health care on medication, source: "Claypool et al., JAMA Health Forum 2023;4:e231080: 6,078 in dollars of 2021"}
  untreated_justice: {value: 4050, range: [3100, 5000], label: Yearly justice costs when untreated, source: "Claypool et al., JAMA Health Forum 2023;4:e231080: between prescription and heroin disorder"}
  treated_justice: {value: 970, label: Yearly justice costs on medication, source: "Claypool et al., JAMA Health Forum 2023;4:e231080: between prescription and heroin disorder"}

  # Quality-adjusted life years.
  utility_remitted: {value: 0.807, distribution: beta, sd: 0.014, label: Utility in remission, source: "Claypool et al., JAMA Health Forum 2023;4:e231080"}
  utility_treated: {value: 0.766, distribution: beta, sd: 0.014, label: Utility on medication, source: "Claypool et al., JAMA Health Forum 2023;4:e231080"}
  utility_untreated: {value: 0.569, range: [0.512, 0.626], label: Utility when untreated, source: "Claypool et al., JAMA Health Forum 2023;4:e231080: between heroin and prescription disorder"}
  death_loss: {value: 22.64, label: QALYs lost with a death, source: "Claypool et al., JAMA Health Forum 2023;4:e231080"}

controls:
  school: {label: School and family prevention}
  media: {label: Media campaigns}
  counseling: {label: Added counselling}
  incentives: {label: Contingency management}
  buprenorphine: {label: Buprenorphine}
  methadone: {label: Methadone}
  jail: {label: Treatment in jail}
  housing: {label: Recovery housing}
  naloxone: {label: Naloxone}

define:
  population: S + M + U + B + D + R + H
  prevalence: M + U
  incidence: initiation
  deaths: untreated_overdose + buprenorphine_overdose + methadone_overdose

  # Where the place has no figure of its own. Half of a high death rate, on a log scale, is put down to more people with a disorder.
  with_disorder: usual_disorder * sqrt(residents * usual_deaths / usual_death_rate)
  in_treatment: medication_share * disordered
  naloxone_kits: usual_kits * disordered

  # The steady state.
  usual_deaths: counted_deaths * opioid_share
  disordered: min(with_disorder * disorder_error, 0.12 * residents)
  treated: max(in_treatment, 0.0001 * residents) * treatment_error
  untreated: max(disordered - treated, treated / 4)
  on_methadone: methadone_share * treated
  on_buprenorphine: treated - on_methadone
  buprenorphine_risk: buprenorphine_ratio ^ causal_share
  methadone_risk: methadone_ratio ^ causal_share
  usual_risk: usual_deaths / (untreated + buprenorphine_risk * on_buprenorphine + methadone_risk * on_methadone)
  treated_other: other_deaths * other_deaths_ratio ^ causal_share
  treated_exit: treated_remission * remission + mu + treated_other
  buprenorphine_exit: buprenorphine_dropout + treated_exit + buprenorphine_risk * usual_risk
  methadone_exit: methadone_dropout + treated_exit + methadone_risk * usual_risk
  remitted: remission * (untreated + treated_remission * treated) / (relapse + recovery + mu)
  excess_deaths: usual_deaths + other_deaths * untreated + treated_other * treated
  misusing: (excess_deaths + mu * (untreated + treated) + (recovery + mu) * remitted) / onset
  usual_initiation: (onset + quitting + mu) * misusing / (residents - misusing - untreated - treated - remitted)

  # People a year, or patients at a time, with each programme at its limit.
  school_capacity: school_limit * cohort_share * residents
  media_capacity: young
  counseling_capacity: patient_limit * (B + D)
  incentives_capacity: patient_limit * (B + D)
  buprenorphine_capacity: buprenorphine_limit * U
  methadone_capacity: methadone_limit * U
  jail_capacity: jail_limit * released_share * U
  housing_capacity: housing_limit * (relapse + recovery + mu) * R
  naloxone_capacity: naloxone_limit * (untreated + treated)

  # What the programmes do.
  young: youth_years * cohort_share * residents
  prevented: youth_share * ((1 - school_ratio) * Y + (1 - media_ratio) * media_relevance * media * media_capacity) / young
  counseled: counseling * counseling_capacity / (B + D)
  rewarded: incentives * incentives_capacity / (B + D)
  dropping_out: (1 - (1 - counseling_ratio) * counseled) * (1 - (1 - incentives_ratio) * rewarded)
  # Cohen's d times pi over the root of 3 is a log odds ratio. Only patients who use illicit opioids overdose.
  still_using: 1 - rewarded * (1 - 1 / (1 + usual_abstinence * (exp(1.814 * incentives_abstinence) - 1)))
  released_risk: 1 - release_deaths * (1 - jail_ratio ^ causal_share) * jail * jail_capacity / (released_share * U)
  # Kits are soon lost, so cover follows those handed out now.
  # Cover is 1 - exp(-kits / kits_scale). naloxone_ratio is the effect of raising it to 1 from what it was in the studies.
  kits_out: naloxone * naloxone_capacity
  old_kits: naloxone_kits * kits_error / (untreated + treated)
  new_kits: kits_out / (untreated + treated)
  added_cover: exp((studied_kits - old_kits) / kits_scale) * (1 - exp(-new_kits / kits_scale))
  drift: trend * trend_limit * (1 - exp(-(t + data_age) / trend_years))
  # Two factors, so that the one in time is the same for every place and plan, and is worked out once.
  risk: usual_risk * exp(drift) * exp(causal_share * log(naloxone_ratio) * added_cover)

  # A grant pays for the whole of a stay on medication when it starts. Other payers meet the rest.
  buprenorphine_years: buprenorphine * buprenorphine_capacity / buprenorphine_exit
  methadone_years: methadone * methadone_capacity / methadone_exit
  medication_cost: buprenorphine_price * (B - buprenorphine_years) + methadone_price * (D - methadone_years)
  health_care: untreated_care * (U + B + D) - causal_share * (untreated_care - treated_care) * (B + D) + medication_cost
  justice: untreated_justice * (U + B + D) - causal_share * (untreated_justice - treated_justice) * (B + D)
  qalys_lost: >-
    (utility_remitted - utility_untreated) * U + (utility_remitted - utility_treated) * (B + D)
    + death_loss * (deaths + other_deaths * U + treated_other * (B + D))

flows:
  births: -> S; mu * residents + excess_deaths
  initiation: S -> M; usual_initiation * (1 - prevented) * S
  stopping: M -> S; quitting * M
  new_disorder: M -> U; onset * M
  buprenorphine_starts: U -> B; buprenorphine_exit * on_buprenorphine / untreated * U
  methadone_starts: U -> D; methadone_exit * on_methadone / untreated * U
  funded_buprenorphine: U -> B; buprenorphine * buprenorphine_capacity
  funded_methadone: U -> D; methadone * methadone_capacity
  buprenorphine_dropouts: B -> U; buprenorphine_dropout * dropping_out * B
  methadone_dropouts: D -> U; methadone_dropout * dropping_out * D
  untreated_remissions: U -> R; remission * U
  buprenorphine_remissions: B -> R; treated_remission * remission * B
  methadone_remissions: D -> R; treated_remission * remission * D
  relapses: R -> U; relapse * R
  recoveries: R -> S; recovery * R
  housed: R -> H; housing * housing_capacity
  housed_relapses: H -> U; relapse * housing_ratio ^ causal_share * H
  housed_recoveries: H -> S; recovery * H
  # The study followed people for a year.
  moving_on: H -> R; H
  untreated_overdose: U -> ; risk * released_risk * U
  buprenorphine_overdose: B -> ; risk * buprenorphine_risk * still_using * B
  methadone_overdose: D -> ; risk * methadone_risk * still_using * D
  S_deaths: S -> ; mu * S
  M_deaths: M -> ; mu * M
  U_deaths: U -> ; (mu + other_deaths) * U
  B_deaths: B -> ; (mu + treated_other) * B
  D_deaths: D -> ; (mu + treated_other) * D
  R_deaths: R -> ; mu * R
  H_deaths: H -> ; mu * H
  taught: -> P; school * school_capacity
  leaving_school: P -> Y; P / school_years
  growing_up: Y -> ; Y / youth_years

place:
  population: residents
  deaths: counted_deaths
  data_age: data_age
  deaths_from:
    opioids: {label: opioid overdose deaths, usual_rate: 0.000159}
    any-drug:
      label: drug overdose deaths
      usual_rate: 0.000233
      parameters:
        opioid_share: {value: 0.68, distribution: beta, sd: 0.11, source: "CDC WONDER, US, 2024: 54,045 of 79,384; the spread is assumed"}
  figures:
    with_disorder:
      label: People with opioid use disorder
      least: 5
      most: 0.12
      parameters: {disorder_error: {distribution: lognormal, sd: 0.2, range: [0.25, 3]}}
    in_treatment:
      label: People on methadone or buprenorphine
      most: 0.05
      below: with_disorder
      parameters: {treatment_error: {distribution: lognormal, sd: 0.1, range: [0.2, 3]}}
    naloxone_kits:
      label: Naloxone kits already handed out in a year
      most: 1
      parameters: {kits_error: {distribution: lognormal, sd: 0.15}}

menu:
  strain: strain
  causal_share: causal_share
  programmes:
    school: {price: school_price, per: a pupil, capacity: school_capacity}
    media: {price: media_price, per: "a young person, for a year", capacity: media_capacity}
    counseling: {price: counseling_price, per: "a patient on medication, for a year", capacity: counseling_capacity}
    incentives: {price: incentives_price, per: "a patient on medication, for a year", capacity: incentives_capacity}
    buprenorphine: {price: buprenorphine_price, per: "a patient, for a year", capacity: buprenorphine_capacity}
    methadone: {price: methadone_price, per: "a patient, for a year", capacity: methadone_capacity}
    jail: {price: jail_price, per: a person treated, capacity: jail_capacity}
    housing: {price: housing_price, per: a stay of six months, capacity: housing_capacity}
    naloxone: {price: naloxone_price, per: a kit handed out, capacity: naloxone_capacity}
  groups:
    residents:
      size: S
      changes: {new_misuse: initiation}
    misusing:
      size: M
      changes: {stopping: stopping, new_disorder: new_disorder}
    untreated:
      size: U
      changes: {overdose_deaths: untreated_overdose, treatment_starts: [buprenorphine_starts, methadone_starts], remission: untreated_remissions}
    in_treatment:
      size: B + D
      changes:
        overdose_deaths: [buprenorphine_overdose, methadone_overdose]
        dropout: [buprenorphine_dropouts, methadone_dropouts]
        remission: [buprenorphine_remissions, methadone_remissions]
    in_remission:
      size: R + H
      changes: {relapse: [relapses, housed_relapses]}

defaults:
  currency: USD
  price_year: 2025
  discount: 3%
  follow_up: 10
  grants: {}
  perspective: The funder of the programmes, with the costs of health care and justice counted beside the budget. Work and earnings are left out.
  objective:
    burden: qalys_lost
    unit: QALYs lost
    value: 100_000   # assumed
    other_cost: health_care + justice
  outlooks:
    Deaths fall: {trend: -1}
    Deaths stay level: {}
    Deaths rise: {trend: 1}
  notes:
    - How far each programme can grow, and how its unit cost rises as it does, are assumed. Check both with local providers.
    - Grants are taken to add to what is done now, and not to replace other money.
    - Only harm from opioids is counted. Prevention does other good, and most of its effect on opioids comes after the years that are counted.
    - Effects come from studies elsewhere, some from before fentanyl, and most were read from abstracts. Those of observational studies are marked down for bias by an assumed share.
  controls:
    school:
      cost: school_price * school * school_capacity * (1 + strain * school)
      reach: school * school_capacity
      evidence: trials
      effect: school_ratio
      finding: Three trials found less prescription opioid misuse years later, by about 20% in one of them. None counted deaths.
    media:
      cost: media_price * media * media_capacity * (1 + strain * media)
      reach: media * media_capacity
      evidence: inconclusive
      effect: media_ratio
      finding: Five trials together found no effect on drug use, and two campaigns in the same review did harm.
    counseling:
      cost: counseling_price * counseling * counseling_capacity * (1 + strain * counseling)
      reach: counseling * counseling_capacity
      evidence: inconclusive
      effect: counseling_ratio
      finding: In 27 trials, counselling added to standard care on medication kept no more people in treatment.
    incentives:
      cost: incentives_price * incentives * incentives_capacity * (1 + strain * incentives)
      reach: incentives * incentives_capacity
      evidence: trials
      effect: [incentives_abstinence, incentives_ratio]
      finding: Trials found more abstinence during treatment. That it also keeps people in treatment is assumed.
    buprenorphine:
      cost: buprenorphine_price * buprenorphine_years * (1 + strain * buprenorphine)
      reach: funded_buprenorphine
      evidence: observational
      effect: buprenorphine_ratio
      finding: In cohorts, overdose deaths were about 70% lower on buprenorphine than off it.
    methadone:
      cost: methadone_price * methadone_years * (1 + strain * methadone)
      reach: funded_methadone
      evidence: observational
      effect: methadone_ratio
      finding: In cohorts, overdose deaths were about 80% lower on methadone than off it.
    jail:
      cost: jail_price * jail * jail_capacity * (1 + strain * jail)
      reach: jail * jail_capacity
      evidence: observational
      effect: jail_ratio
      finding: Among 6,400 people in Massachusetts, overdose deaths after release were 52% lower for those given medication in jail.
    housing:
      cost: housing_price * housed * (1 + strain * housing)
      reach: housed
      evidence: observational
      effect: housing_ratio
      finding: Those who chose to stay six months or more had about a third lower odds of a disorder at one year.
    naloxone:
      cost: naloxone_price * kits_out * (1 + strain * naloxone)
      reach: kits_out
      evidence: inconclusive
      effect: naloxone_ratio
      finding: Naloxone reverses overdoses, but studies of handing out more of it range from 46% fewer deaths to 27% more. The one trial found 9% fewer, which could be chance.
