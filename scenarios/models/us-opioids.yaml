format: 1
name: us-opioids
title: Prescription opioids and heroin in the United States, with treatment, remission and overdose deaths
source: Designed for DrugControl; fitted to national figures as tabulated by Lim et al., PNAS 2022, doi:10.1073/pnas.2115714119
time_unit: year   # t = 0 at the start of 2002

# People aged 12 and over.
compartments:
  S: {initial: population_2002 - misuse_2002 - (rx_2002 + heroin_2002) * (1 + remitted_2002) - clients_2002, label: No opioid misuse}
  M: {initial: misuse_2002, label: Prescription misuse}
  D: {initial: rx_2002, label: Prescription disorder}
  H: {initial: heroin_2002, label: Heroin disorder}
  TD: {initial: clients_2002 * rx_2002 / (rx_2002 + heroin_2002), label: "On methadone, from prescription disorder"}
  TH: {initial: clients_2002 * heroin_2002 / (rx_2002 + heroin_2002), label: "On methadone, from heroin disorder"}
  RD: {initial: remitted_2002 * rx_2002, label: Remission from prescription disorder}
  RH: {initial: remitted_2002 * heroin_2002, label: Remission from heroin disorder}

# Rates are per year. Every range and sd is assumed, also where the value has a source.
parameters:
  # First guesses, which us-opioids-fit replaces.
  misuse_2002: {value: 9500000, label: Prescription misuse in 2002}
  rx_2002: {value: 1600000, label: Prescription disorder in 2002}
  heroin_2002: {value: 750000, label: Heroin disorder in 2002}
  clients_2002: {value: 220000, label: Methadone clients in 2002}
  beta: {value: 0.24, label: New misuse for each person who misuses}
  beta_fall: {value: 0.2, label: Share by which new misuse fell around 2011}
  quitting: {value: 0.18, label: Stopping misuse}
  onset: {value: 0.03, label: Onset of prescription disorder}
  switching: {value: 0.05, label: Move from prescription to heroin disorder}
  admission: {value: 0.08, label: Entry to methadone treatment}
  rx_overdose: {value: 0.005, label: Overdose death rate in prescription disorder}
  heroin_overdose: {value: 0.007, label: Overdose death rate in heroin disorder before fentanyl}
  fentanyl_overdose: {value: 0.015, label: Overdose death rate that fentanyl adds in heroin disorder}
  fentanyl_time: {value: 14, label: Years from 2002 to the middle of fentanyl's rise}

  # Not fitted.
  population_2002: {value: 235143000, label: People aged 12 and over in 2002, source: "National Survey on Drug Use and Health, in Lim et al. 2022"}
  entrants: {value: 4900000, label: People who join the population each year, source: "Set so that the population grows as surveyed, from 235 to 275 million", assumed: true}
  mu: {value: 0.01, label: Death rate from other causes, source: assumed}
  remitted_2002: {value: 0.6, label: People in remission for each with a disorder in 2002, source: assumed}
  remission: {value: 0.15, distribution: lognormal, sd: 0.04, label: Remission without methadone, source: assumed}
  relapse: {value: 0.12, distribution: lognormal, sd: 0.04, label: Relapse from remission, source: assumed}
  recovery: {value: 0.1, label: Lasting recovery from remission, source: assumed}
  leaving: {value: 0.8, distribution: lognormal, sd: 0.2, label: Leaving methadone treatment, source: assumed}
  success: {value: 0.25, distribution: beta, sd: 0.07, label: Share who leave treatment in remission, source: assumed}
  treated_risk:
    value: 0.205
    distribution: lognormal
    sd: 0.08
    label: Overdose death rate on methadone relative to off it
    source: "Sordo et al., BMJ 2017;357:j1550: 2.6 against 12.7 per 1,000 person-years (observational)"
  later_rise: {value: 0.4, distribution: triangular, range: [-0.2, 1], label: Further rise in overdose death rates after 2019, source: assumed}

  # What each programme does at full level.
  awareness_effect: {value: 0.015, distribution: triangular, range: [0, 0.03], label: Share of new misuse that awareness prevents, source: assumed}
  counseling_cover: {value: 0.2, label: Share of people who misuse counselled in a year, source: assumed}
  counseling_effect: {value: 0.04, distribution: triangular, range: [0, 0.08], label: Share who stop misuse because of counselling, source: assumed}
  extra_admission: {value: 0.1, label: Extra entry to methadone treatment, source: assumed}
  aftercare_effect: {value: 0.08, distribution: triangular, range: [0, 0.16], label: Extra share in remission after rehabilitation, source: assumed}

controls:
  awareness: {label: Awareness campaigns}
  counseling: {label: Brief counselling}
  treatment: {label: Methadone treatment}
  rehabilitation: {label: Rehabilitation}

define:
  population: S + M + D + H + TD + TH + RD + RH
  prevalence: M + D + H
  incidence: initiation
  deaths: rx_deaths + heroin_deaths + treated_rx_deaths + treated_heroin_deaths
  # Each trend levels off, so that none runs away in a forecast. The fixed dates and widths are assumed.
  prescribing: 1 - beta_fall * (1 + tanh((t - 9) / 3)) / 2
  fentanyl: (1 + tanh((t - fentanyl_time) / 2.5)) / 2
  later: 1 + later_rise * (1 - exp(-max(0, t - 18) / 2))
  rx_risk: rx_overdose * later
  heroin_risk: (heroin_overdose + fentanyl_overdose * fentanyl) * later
  entry_rate: admission + extra_admission * treatment
  remitting: success + aftercare_effect * rehabilitation

flows:
  entry: -> S; entrants
  initiation: S -> M; beta * prescribing * (1 - awareness_effect * awareness) * S * M / population
  stopping: M -> S; (quitting + counseling_effect * counseling_cover * counseling) * M
  rx_onset: M -> D; onset * M
  heroin_onset: D -> H; switching * D
  rx_admission: D -> TD; entry_rate * D
  heroin_admission: H -> TH; entry_rate * H
  rx_dropout: TD -> D; leaving * (1 - remitting) * TD
  heroin_dropout: TH -> H; leaving * (1 - remitting) * TH
  rx_completion: TD -> RD; leaving * remitting * TD
  heroin_completion: TH -> RH; leaving * remitting * TH
  rx_remission: D -> RD; remission * D
  heroin_remission: H -> RH; remission * H
  rx_relapse: RD -> D; relapse * RD
  heroin_relapse: RH -> H; relapse * RH
  rx_recovery: RD -> S; recovery * RD
  heroin_recovery: RH -> S; recovery * RH
  rx_deaths: D -> ; rx_risk * D
  heroin_deaths: H -> ; heroin_risk * H
  treated_rx_deaths: TD -> ; treated_risk * rx_risk * TD
  treated_heroin_deaths: TH -> ; treated_risk * heroin_risk * TH
  S_deaths: S -> ; mu * S
  M_deaths: M -> ; mu * M
  D_deaths: D -> ; mu * D
  H_deaths: H -> ; mu * H
  TD_deaths: TD -> ; mu * TD
  TH_deaths: TH -> ; mu * TH
  RD_deaths: RD -> ; mu * RD
  RH_deaths: RH -> ; mu * RH

reproduction:
  compartments: [M, D, H, TD, TH, RD, RH]
  new: {M: initiation}
