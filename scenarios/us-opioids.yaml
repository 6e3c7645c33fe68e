# Written by drugcontrol calibrate. It starts where the data end.
# The fitted values, the starting sizes and their correlations belong together: to change one, fit again.
format: 1
title: Reducing opioid harm in the United States
setting: "United States, people aged 12 and over"
perspective: "The payer of the four programmes. Savings in other health care, justice and work are left out."
price_year: 2017
notes:
  - "The data end in 2019, and all later figures are projections. Overdose deaths then rose by 38% in 2020, which the fit did not foresee; a further rise in death rates is assumed. The effects of awareness and counselling are assumed, and trials found none."
  - "Fitted to 2016 only, the model overshot the overdose deaths of 2017 to 2019 by 40%, where a straight line was out by 23%. Rely on the differences between plans more than on the level of deaths."
  - "Treatment means methadone, as the data leave out buprenorphine. Its effect on deaths comes from observational studies, and may be overstated. Only overdose deaths are counted. Naloxone is not modelled."
  - "The household survey misses much heroin use. Its figures are multiplied by 3.1, as in the FDA's SOURCE model."
  - Most unit costs and the effect of methadone were taken from abstracts or second-hand reports. Check them before a decision rests on them.
currency: USD
start_year: 2020
start_time: 18
horizon: 10
periods: 5
follow_up: 20
discount: 0.03

controls:
  awareness: {cost: campaign_cost * audience * awareness * S * (1 + strain * awareness), reach: audience * awareness * S, evidence: assumed, finding: "Five trials of media campaigns together found no effect on drug use, and two campaigns did harm (Allara et al., BMJ Open 2015)."}
  counseling: {cost: counseling_cost * counseling_cover * counseling * M * (1 + strain * counseling), reach: counseling_cover * counseling * M, evidence: assumed, finding: "A trial of brief counselling in primary care found no effect on drug use (Saitz et al., JAMA 2014)."}
  treatment: {cost: methadone_cost / leaving * extra_admission * treatment * (D + H) * (1 + strain * treatment), reach: extra_admission * treatment * (D + H), evidence: observational, finding: "In cohorts, overdose deaths were about 80% lower on methadone than off it (Sordo et al., BMJ 2017)."}
  rehabilitation: {cost: aftercare_cost * rehabilitation * leaving * (TD + TH) * (1 + strain * rehabilitation), reach: rehabilitation * leaving * (TD + TH), evidence: assumed, finding: "In trials, psychotherapy added to medication did not clearly raise abstinence or retention (Cochrane review CD004147)."}
objective:
  burden: (utility_well - utility_rx) * D + (utility_well - utility_heroin) * H + (utility_well - utility_treated) * (TD + TH) + death_loss * deaths
  unit: QALYs lost
  value: 50000
budget:
  total: 20000000000
  per_period: 5000000000
grants: {}

model:
  name: us-opioids
  title: "Prescription opioids and heroin in the United States, with treatment, remission and overdose deaths"
  source: "Designed for DrugControl; fitted to national figures as tabulated by Lim et al., PNAS 2022, doi:10.1073/pnas.2115714119"
  time_unit: year
  compartments:
    S: {initial: S_start, label: No opioid misuse}
    M: {initial: M_start, label: Prescription misuse}
    D: {initial: D_start, label: Prescription disorder}
    H: {initial: H_start, label: Heroin disorder}
    TD: {initial: TD_start, label: "On methadone, from prescription disorder"}
    TH: {initial: TH_start, label: "On methadone, from heroin disorder"}
    RD: {initial: RD_start, label: Remission from prescription disorder}
    RH: {initial: RH_start, label: Remission from heroin disorder}
  parameters:
    beta: {value: 0.25091236, label: New misuse for each person who misuses, source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 0.00443044, range: [0.1, 0.5]}
    beta_fall: {value: 0.28902205, label: Share by which new misuse fell around 2011, source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 0.0246674, range: [0, 0.7]}
    quitting: {value: 0.16404474, label: Stopping misuse, source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 0.0123687, range: [0.05, 0.5]}
    onset: {value: 0.053483949, label: Onset of prescription disorder, source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 0.0112744, range: [0.005, 0.2]}
    switching: {value: 0.13534013, label: Move from prescription to heroin disorder, source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 0.0297321, range: [0.005, 0.5]}
    admission: {value: 0.077332879, label: Entry to methadone treatment, source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 0.0191461, range: [0.02, 0.3]}
    rx_overdose: {value: 0.004951812, label: Overdose death rate in prescription disorder, source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 0.00088562, range: [0.0005, 0.02]}
    heroin_overdose: {value: 0.0074348226, label: Overdose death rate in heroin disorder before fentanyl, source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 0.00177195, range: [0.001, 0.03]}
    fentanyl_overdose: {value: 0.015680478, label: Overdose death rate that fentanyl adds in heroin disorder, source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 0.00317638, range: [0.001, 0.06]}
    fentanyl_time: {value: 14.095846, label: Years from 2002 to the middle of fentanyl's rise, source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 0.325972, range: [11, 18]}
    entrants: {value: 4900000, label: People who join the population each year, source: "Set so that the population grows as surveyed, from 235 to 275 million", assumed: true}
    mu: {value: 0.01, label: Death rate from other causes}
    remission: {value: 0.15, label: Remission without methadone, distribution: lognormal, sd: 0.04}
    relapse: {value: 0.12, label: Relapse from remission, distribution: lognormal, sd: 0.04}
    recovery: {value: 0.1, label: Lasting recovery from remission}
    leaving: {value: 0.8, label: Leaving methadone treatment, distribution: lognormal, sd: 0.2}
    success: {value: 0.25, label: Share who leave treatment in remission, distribution: beta, sd: 0.07}
    treated_risk: {value: 0.205, label: Overdose death rate on methadone relative to off it, source: "Sordo et al., BMJ 2017;357:j1550: 2.6 against 12.7 per 1,000 person-years (observational)", distribution: lognormal, sd: 0.08}
    later_rise: {value: 0.4, label: Further rise in overdose death rates after 2019, distribution: triangular, range: [-0.2, 1]}
    awareness_effect: {value: 0.015, label: Share of new misuse that awareness prevents, distribution: triangular, range: [0, 0.03]}
    counseling_cover: {value: 0.2, label: Share of people who misuse counselled in a year}
    counseling_effect: {value: 0.04, label: Share who stop misuse because of counselling, distribution: triangular, range: [0, 0.08]}
    extra_admission: {value: 0.1, label: Extra entry to methadone treatment}
    aftercare_effect: {value: 0.08, label: Extra share in remission after rehabilitation, distribution: triangular, range: [0, 0.16]}
    campaign_cost: {value: 10, label: Yearly campaign cost for each young person, source: "Secker-Walker et al., Tob Control 1997;6:207 (tobacco, a proxy): 8 to 41 USD of 1996 over four years; the midpoint, times 1.6 for prices", assumed: true, distribution: gamma, sd: 4}
    audience: {value: 0.15, label: Share of people that a full campaign addresses}
    counseling_cost: {value: 494, label: Cost of a brief intervention, source: "A 2008 study of 110 programmes, as restated by The Highlands Current, 2017-10-06 (second-hand)", distribution: gamma, sd: 150}
    methadone_cost: {value: 6552, label: Cost of a year on methadone, source: "NIDA, Medications to Treat Opioid Use Disorder (a preliminary estimate, about 2016)", distribution: gamma, sd: 1300}
    aftercare_cost: {value: 2823, label: Cost of 18 weeks of outpatient care, source: "A 2008 study of 110 programmes, as restated by The Highlands Current, 2017-10-06 (second-hand)", distribution: gamma, sd: 850}
    strain: {value: 0.5, label: Rise in unit costs at full level, range: [0.1, 0.9]}
    utility_well: {value: 0.85, label: Utility with no disorder or in remission, range: [0.8, 0.9]}
    utility_rx: {value: 0.626, label: Utility in prescription disorder, source: "RESPOND model inputs, Syndemics Lab (untreated, not injecting)", distribution: beta, sd: 0.05}
    utility_heroin: {value: 0.512, label: Utility in heroin disorder, source: "RESPOND model inputs, Syndemics Lab (untreated, injecting)", distribution: beta, sd: 0.05}
    utility_treated: {value: 0.758, label: Utility on methadone, source: "RESPOND model inputs, Syndemics Lab (on methadone and not using, so generous)", distribution: beta, sd: 0.04}
    death_loss: {value: 18, label: Discounted QALYs lost with an overdose death, range: [13, 23]}
    S_start: {value: 264091010, label: "Starting size: No opioid misuse", source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 896370}
    M_start: {value: 6032654.5, label: "Starting size: Prescription misuse", source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 199770}
    D_start: {value: 1728890.9, label: "Starting size: Prescription disorder", source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 56182.1}
    H_start: {value: 1863531, label: "Starting size: Heroin disorder", source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 346316}
    TD_start: {value: 171631.46, label: "Starting size: On methadone, from prescription disorder", source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 16611.9}
    TH_start: {value: 175428.98, label: "Starting size: On methadone, from heroin disorder", source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 19214.1}
    RD_start: {value: 1382413, label: "Starting size: Remission from prescription disorder", source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 392661}
    RH_start: {value: 1239611.3, label: "Starting size: Remission from heroin disorder", source: "Fitted to us-opioids.csv, 2002 to 2019", distribution: lognormal, sd: 397043}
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
    prescribing: 1 - beta_fall * (1 + tanh((t - 9) / 3)) / 2
    fentanyl: (1 + tanh((t - fentanyl_time) / 2.5)) / 2
    later: "1 + later_rise * (1 - exp(-max(0, t - 18) / 2))"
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
correlations: [
  [beta, beta_fall, 0.3754537], [beta, quitting, 0.162608], [beta, onset, 0.0790398], [beta, switching, 0.0654044],
  [beta, admission, -0.0177922], [beta, rx_overdose, -0.0186379], [beta, heroin_overdose, -0.0364918],
  [beta, fentanyl_overdose, -0.0271526], [beta, fentanyl_time, 0.0255881], [beta, remission, 0.0449599],
  [beta, relapse, -0.0114228], [beta, leaving, 0.0016364], [beta, success, 0.0048446], [beta, treated_risk, -0.0012888],
  [beta, S_start, 0.0623405], [beta, M_start, -0.5117069], [beta, D_start, -0.1652558], [beta, H_start, 0.0436447],
  [beta, TD_start, -0.0879101], [beta, TH_start, 0.0366997], [beta, RD_start, 0.0374883], [beta, RH_start, 0.0668656],
  [beta_fall, quitting, -0.0004676], [beta_fall, onset, -0.0911398], [beta_fall, switching, -0.0871605],
  [beta_fall, admission, 0.0146545], [beta_fall, rx_overdose, -0.0265165], [beta_fall, heroin_overdose, 0.063701],
  [beta_fall, fentanyl_overdose, 0.0410821], [beta_fall, fentanyl_time, 0.0501937], [beta_fall, remission, -0.0589275],
  [beta_fall, relapse, 0.0448477], [beta_fall, leaving, 5.07e-5], [beta_fall, success, -0.0090301],
  [beta_fall, treated_risk, -0.0022654], [beta_fall, S_start, 0.2361647], [beta_fall, M_start, -0.6170603],
  [beta_fall, D_start, -0.1434872], [beta_fall, H_start, -0.0442009], [beta_fall, TD_start, 0.0090255],
  [beta_fall, TH_start, -0.0403739], [beta_fall, RD_start, -0.0753172], [beta_fall, RH_start, -0.087791],
  [quitting, onset, -0.9377435], [quitting, switching, -0.8405059], [quitting, admission, 0.0189523],
  [quitting, rx_overdose, -0.1478605], [quitting, heroin_overdose, 0.450622], [quitting, fentanyl_overdose, 0.1256455],
  [quitting, fentanyl_time, -0.0091022], [quitting, remission, -0.7307705], [quitting, relapse, 0.4640003],
  [quitting, leaving, -0.104873], [quitting, success, -0.0955921], [quitting, treated_risk, -0.0006706],
  [quitting, S_start, 0.9126787], [quitting, M_start, -0.2846802], [quitting, D_start, 0.4268005],
  [quitting, H_start, -0.2458603], [quitting, TD_start, 0.4288571], [quitting, TH_start, -0.1915648],
  [quitting, RD_start, -0.8578651], [quitting, RH_start, -0.9234967], [onset, switching, 0.8863295],
  [onset, admission, -0.0325594], [onset, rx_overdose, 0.1705492], [onset, heroin_overdose, -0.4920748],
  [onset, fentanyl_overdose, -0.1271267], [onset, fentanyl_time, 0.0011118], [onset, remission, 0.7793551],
  [onset, relapse, -0.4769377], [onset, leaving, 0.0985669], [onset, success, 0.100898], [onset, treated_risk, 0.0009016],
  [onset, S_start, -0.9231097], [onset, M_start, 0.1408005], [onset, D_start, -0.4888205], [onset, H_start, 0.2592601],
  [onset, TD_start, -0.4638141], [onset, TH_start, 0.2006719], [onset, RD_start, 0.9013415], [onset, RH_start, 0.9745581],
  [switching, admission, -0.1601249], [switching, rx_overdose, -0.004408], [switching, heroin_overdose, -0.6243936],
  [switching, fentanyl_overdose, -0.5147384], [switching, fentanyl_time, -0.0033165], [switching, remission, 0.5857291],
  [switching, relapse, -0.3061278], [switching, leaving, 0.0783577], [switching, success, 0.0727085],
  [switching, treated_risk, 0.001277], [switching, S_start, -0.93827], [switching, M_start, 0.1551503],
  [switching, D_start, -0.6640616], [switching, H_start, 0.6517917], [switching, TD_start, -0.7935912],
  [switching, TH_start, 0.6111739], [switching, RD_start, 0.6133052], [switching, RH_start, 0.9626985],
  [admission, rx_overdose, 0.170863], [admission, heroin_overdose, 0.1322862], [admission, fentanyl_overdose, 0.287036],
  [admission, fentanyl_time, 0.0036215], [admission, remission, -0.0053332], [admission, relapse, 0.0068391],
  [admission, leaving, 0.9448357], [admission, success, -0.0009507], [admission, treated_risk, 0.0026181],
  [admission, S_start, 0.1098626], [admission, M_start, 0.0285374], [admission, D_start, 0.1390586],
  [admission, H_start, -0.3083392], [admission, TD_start, 0.1433932], [admission, TH_start, -0.3169316],
  [admission, RD_start, 0.0972921], [admission, RH_start, -0.0999402], [rx_overdose, heroin_overdose, -0.5709455],
  [rx_overdose, fentanyl_overdose, 0.3765533], [rx_overdose, fentanyl_time, -0.3208107], [rx_overdose, remission, 0.1607741],
  [rx_overdose, relapse, -0.205188], [rx_overdose, leaving, 0.0715542], [rx_overdose, success, 0.0282749],
  [rx_overdose, treated_risk, -0.0457577], [rx_overdose, S_start, -0.032145], [rx_overdose, M_start, -0.016642],
  [rx_overdose, D_start, -0.0112813], [rx_overdose, H_start, -0.2798356], [rx_overdose, TD_start, 0.249078],
  [rx_overdose, TH_start, -0.2365827], [rx_overdose, RD_start, 0.2711239], [rx_overdose, RH_start, 0.0597594],
  [heroin_overdose, fentanyl_overdose, 0.4165711], [heroin_overdose, fentanyl_time, 0.3404984],
  [heroin_overdose, remission, -0.1657963], [heroin_overdose, relapse, 0.2115643], [heroin_overdose, leaving, -0.0576089],
  [heroin_overdose, success, -0.0293974], [heroin_overdose, treated_risk, -0.0214499], [heroin_overdose, S_start, 0.5556693],
  [heroin_overdose, M_start, -0.0358891], [heroin_overdose, D_start, 0.3901143], [heroin_overdose, H_start, -0.5830282],
  [heroin_overdose, TD_start, 0.5918846], [heroin_overdose, TH_start, -0.5803876], [heroin_overdose, RD_start, -0.2324691],
  [heroin_overdose, RH_start, -0.5509575], [fentanyl_overdose, fentanyl_time, 0.2042506],
  [fentanyl_overdose, remission, 0.1437693], [fentanyl_overdose, relapse, -0.1836113], [fentanyl_overdose, leaving, 0.0028038],
  [fentanyl_overdose, success, 0.0258969], [fentanyl_overdose, treated_risk, -0.039357], [fentanyl_overdose, S_start, 0.3719457],
  [fentanyl_overdose, M_start, -0.0607976], [fentanyl_overdose, D_start, 0.319496], [fentanyl_overdose, H_start, -0.919989],
  [fentanyl_overdose, TD_start, 0.8169126], [fentanyl_overdose, TH_start, -0.9093895], [fentanyl_overdose, RD_start, 0.2729451],
  [fentanyl_overdose, RH_start, -0.3143131], [fentanyl_time, remission, 0.0103835], [fentanyl_time, relapse, -0.0151864],
  [fentanyl_time, leaving, -0.0001283], [fentanyl_time, success, 0.0017734], [fentanyl_time, treated_risk, 0.006374],
  [fentanyl_time, S_start, 0.0041125], [fentanyl_time, M_start, -0.0096654], [fentanyl_time, D_start, 0.0001745],
  [fentanyl_time, H_start, -0.0283651], [fentanyl_time, TD_start, 0.0108229], [fentanyl_time, TH_start, -0.0346248],
  [fentanyl_time, RD_start, 0.0181042], [fentanyl_time, RH_start, 0.0029522], [remission, S_start, -0.6374094],
  [remission, M_start, 0.0954693], [remission, D_start, -0.2378984], [remission, H_start, -0.0773898],
  [remission, TD_start, -0.0734694], [remission, TH_start, -0.1116737], [remission, RD_start, 0.8001082],
  [remission, RH_start, 0.7094201], [relapse, S_start, 0.4005253], [relapse, M_start, -0.1249988], [relapse, D_start, 0.3275344],
  [relapse, H_start, 0.1004529], [relapse, TD_start, 0.1009794], [relapse, TH_start, 0.1421046], [relapse, RD_start, -0.5753979],
  [relapse, RH_start, -0.4174333], [leaving, S_start, -0.0913064], [leaving, M_start, 0.0503816], [leaving, D_start, 0.0062139],
  [leaving, H_start, 0.0070528], [leaving, TD_start, -0.1757906], [leaving, TH_start, -0.0230228],
  [leaving, RD_start, 0.0950412], [leaving, RH_start, 0.0882815], [success, S_start, -0.083905], [success, M_start, 0.0171464],
  [success, D_start, -0.0422007], [success, H_start, -0.0140257], [success, TD_start, -0.0132499],
  [success, TH_start, -0.0202048], [success, RD_start, 0.1100909], [success, RH_start, 0.0916678],
  [treated_risk, S_start, -0.0009397], [treated_risk, M_start, 0.0011276], [treated_risk, D_start, 0.0007686],
  [treated_risk, H_start, 0.0015842], [treated_risk, TD_start, 0.0020164], [treated_risk, TH_start, -0.0092449],
  [treated_risk, RD_start, 0.0001281], [treated_risk, RH_start, 0.0002938], [S_start, M_start, -0.401316],
  [S_start, D_start, 0.4418207], [S_start, H_start, -0.4997877], [S_start, TD_start, 0.6327575], [S_start, TH_start, -0.4414345],
  [S_start, RD_start, -0.733014], [S_start, RH_start, -0.9624231], [M_start, D_start, 0.1990537], [M_start, H_start, 0.0573054],
  [M_start, TD_start, -0.0110994], [M_start, TH_start, 0.0525675], [M_start, RD_start, 0.161486], [M_start, RH_start, 0.1629435],
  [D_start, H_start, -0.4188481], [D_start, TD_start, 0.6333854], [D_start, TH_start, -0.4400155],
  [D_start, RD_start, -0.3066547], [D_start, RH_start, -0.575719], [H_start, TD_start, -0.92311], [H_start, TH_start, 0.9843116],
  [H_start, RD_start, -0.1753383], [H_start, RH_start, 0.4509689], [TD_start, TH_start, -0.8763045],
  [TD_start, RD_start, -0.0714097], [TD_start, RH_start, -0.6361849], [TH_start, RD_start, -0.2334075],
  [TH_start, RH_start, 0.393015], [RD_start, RH_start, 0.7953811]]
past_fit:
  chi_square: 108.656
  degrees_of_freedom: 90
  series:   # each point is [time, observed, error, modelled]
    Overdose deaths:
      - [2002, 11926, 596.3, 11441]
      - [2003, 12967, 648.35, 13090.2]
      - [2004, 13787, 689.35, 14519.8]
      - [2005, 14959, 747.95, 15806.2]
      - [2006, 17589, 879.45, 16989.2]
      - [2007, 18563, 928.15, 18092]
      - [2008, 19647, 982.35, 19131.7]
      - [2009, 20473, 1023.65, 20128.7]
      - [2010, 21131, 1056.55, 21123.3]
      - [2011, 22847, 1142.35, 22210.3]
      - [2012, 23226, 1161.3, 23603.3]
      - [2013, 25115, 1255.75, 25713.2]
      - [2014, 28719, 1435.95, 29118.5]
      - [2015, 33203, 1660.15, 34136.7]
      - [2016, 42433, 2121.65, 40072.2]
      - [2017, 47882, 2394.1, 45358.9]
      - [2018, 47096, 2354.8, 48937]
      - [2019, 50178, 2508.9, 50851.8]
    Prescription misuse:
      - [2002, 9225000, 331000, 9497860]
      - [2003, 10003000, 306000, 9585700]
      - [2004, 9389000, 307000, 9668380]
      - [2005, 9709000, 301000, 9743110]
      - [2006, 10192000, 334000, 9804610]
      - [2007, 10292000, 305000, 9843340]
      - [2008, 9795000, 251000, 9843470]
      - [2009, 9966000, 285000, 9782510]
      - [2010, 9823000, 284000, 9636350]
      - [2011, 8795000, 318000, 9391530]
      - [2012, 9898000, 373000, 9056420]
      - [2013, 8543000, 303000, 8658400]
      - [2014, 7655000, 236000, 8240940]
      - [2015, 9632000, 279000, 9394620]
      - [2016, 8784000, 254000, 8892830]
      - [2017, 8379000, 317000, 8400520]
      - [2018, 7663000, 245000, 7933180]
      - [2019, 7799000, 305000, 7491870]
    Prescription disorder:
      - [2002, 1666000, 131000, 1511460]
      - [2003, 1578000, 106000, 1637180]
      - [2004, 1806000, 98000, 1730010]
      - [2005, 1755000, 121000, 1804180]
      - [2006, 1769000, 121000, 1866280]
      - [2007, 1967000, 170000, 1919330]
      - [2008, 1913000, 99000, 1964370]
      - [2009, 2039000, 111000, 2001040]
      - [2010, 2140000, 177000, 2027880]
      - [2011, 1899000, 116000, 2042910]
      - [2012, 2301000, 194000, 2044490]
      - [2013, 1936000, 163000, 2032200]
      - [2014, 2016000, 128000, 2007020]
      - [2015, 2182000, 149000, 1970890]
      - [2016, 2179000, 164000, 1926050]
      - [2017, 1805000, 110000, 1874660]
      - [2018, 1783000, 159000, 1818570]
      - [2019, 1581000, 139000, 1759280]
    Heroin disorder (as surveyed):
      - [2002, 246000, 50000, 159705]
      - [2003, 216000, 48000, 204672]
      - [2004, 284000, 51000, 246128]
      - [2005, 234000, 40000, 284962]
      - [2006, 320000, 69000, 321682]
      - [2007, 248000, 55000, 356585]
      - [2008, 329000, 56000, 389833]
      - [2009, 423000, 68000, 421479]
      - [2010, 429000, 64000, 451465]
      - [2011, 511000, 73000, 479614]
      - [2012, 503000, 75000, 505631]
      - [2013, 536000, 70000, 529111]
      - [2014, 622000, 69000, 549559]
      - [2015, 618000, 67000, 566449]
      - [2016, 647000, 61000, 579441]
      - [2017, 705000, 80000, 588653]
      - [2018, 593000, 97000, 594632]
      - [2019, 457000, 65000, 598017]
    Methadone clients:
      - [2002, 226000, 11300, 231397]
      - [2003, 227000, 11350, 217436]
      - [2004, 241000, 12050, 223883]
      - [2005, 236000, 11800, 237641]
      - [2006, 259000, 12950, 253498]
      - [2007, 263000, 13150, 269430]
      - [2008, 268000, 13400, 284673]
      - [2009, 283000, 14150, 298912]
      - [2010, 300000, 15000, 311953]
      - [2011, 306000, 15300, 323593]
      - [2012, 312000, 15600, 333598]
      - [2013, 330000, 16500, 341750]
      - [2014, 344000, 17200, 347889]
      - [2015, 357000, 17850, 351936]
      - [2016, 345000, 17250, 353898]
      - [2017, 383000, 19150, 353896]
      - [2018, 396000, 19800, 352172]
      - [2019, 409000, 20450, 349029]
    New prescription misuse:
      - [2004, 2422000, 100000, 2279160]
      - [2005, 2193000, 102000, 2286120]
      - [2006, 2150000, 93000, 2283000]
      - [2007, 2147000, 105000, 2262310]
      - [2008, 2176000, 93000, 2213440]
      - [2009, 2179000, 99000, 2125870]
      - [2010, 2013000, 91000, 1997680]
      - [2011, 1888000, 102000, 1843520]
      - [2012, 1880000, 99000, 1688560]
      - [2013, 1539000, 82000, 1551570]
      - [2014, 1425000, 76000, 1443380]
      - [2015, 2126000, 115000, 2194320]
      - [2016, 2139000, 119000, 2065380]
      - [2017, 2010000, 119000, 1945240]
      - [2018, 1908000, 121000, 1835830]
      - [2019, 1607000, 113000, 1734690]
