format: 1
title: "Kentucky: a plan against opioid harm"
model: opioids

place:
  name: Kentucky
  population: 4_606_864
  deaths: {2021: 1897, 2022: 1767, 2023: 1625, 2024: 1024}  # add each new year as it comes
  deaths_from: opioids                # opioids for opioid overdose deaths, any-drug for drug overdose deaths
  source: "CDC WONDER, deaths of residents; US Census Bureau, population of 2025"
  # If you know these, fill them in and remove the #. They narrow the intervals.
  #with_disorder:                     # People with opioid use disorder
  #in_treatment:                      # People on methadone or buprenorphine
  #naloxone_kits:                     # Naloxone kits already handed out in a year

start_year: 2027
years: 10                             # of funding
budget: {per_period: 20_000_000, carry_over: true}  # a year; or, if it is all in hand now, {total: 200_000_000}
inflation: 3%                         # a year; the budget is in cash, and is not raised

# Prices are in USD of 2025. Put in your own, or write off in place of one.
# Each may also have a capacity (the most people a year), a max_spend, or fixed: [grants already promised, by year].
programmes:
  school: {price: 440}                # School and family prevention: a pupil
  media: {price: 15}                  # Media campaigns: a young person, for a year
  counseling: {price: 5400}           # Added counselling: a patient on medication, for a year
  incentives: {price: 4250}           # Contingency management: a patient on medication, for a year
  buprenorphine: {price: 7900}        # Buprenorphine: a patient, for a year
  methadone: {price: 8700}            # Methadone: a patient, for a year
  jail: {price: 2885}                 # Treatment in jail: a person treated
  housing: {price: 4500}              # Recovery housing: a stay of six months
  naloxone: {price: 67}               # Naloxone: a kit handed out
  # To add one, say whom it reaches, what it changes, and its price for a person for a year:
  #outreach: {label: Street outreach, reaches: untreated, changes: {treatment_starts: +20%}, price: 400}

# Without its #, the line below has the plan count overdose deaths alone, and not both length and quality of life.
#objective: {burden: deaths, unit: overdose deaths, minimize: burden}
