using DrugControl.Input;

namespace DrugControl.Tests.Input;

/// <summary>Small valid files for tests to alter.</summary>
internal static class Samples
{
    public const string Small = """
        format: 1
        model:
          compartments: {S: 900, I: 100}
          parameters:
            beta: {value: 0.5, label: Contact rate, source: A survey, range: [0.3, 0.7]}
            gamma: 0.2
          controls:
            care: {label: Care}
          define:
            N: S + I
          flows:
            onset: S -> I; beta * S * I / N
            recovery: I -> S; (gamma + care) * I
        horizon: 4
        periods: 2
        discount: 0.03
        controls:
          care: {cost: 50 * care * I}
        objective: {burden: I}
        budget: {total: 5000}

        """;

    /// <summary>Uses every key of the format.</summary>
    public const string Full = """
        format: 1
        title: "Zürich: a \"test\" #1"
        author: An analyst
        setting: A city, 2027
        perspective: Health service
        price_year: 2026
        funding: None
        notes: [First note, "Second, longer: note"]
        currency: €
        start_year: 2020
        start_time: 2
        horizon: 36
        periods: 3
        follow_up: 6
        discount: 3.5%
        max_active: 1
        model:
          name: tiny
          title: A tiny model
          source: Made up
          time_unit: month
          compartments:
            S: {initial: size * (1 - share), label: At risk}
            I: size * share
            x: -1
          parameters:
            size: 1e4
            share: {value: 0.1, distribution: beta, sd: 0.02}
            β: {value: 0.05, label: "Contact, a month", source: A survey, assumed: true, distribution: triangular, range: [0.01, 0.2]}
            no: {value: 0.02, source: A trial, distribution: normal, sd: 0.01}
            drift: {value: 0.1, distribution: normal, sd: 1, range: [-.inf, .inf]}
          controls:
            care: {label: Care, max: 0.8}
            talk: {min: 0.1}
          inputs:
            season: {lines: {2020: 1, 2021.5: 1.2, 2030: 1}, label: Season, source: A guess, assumed: true}
            law: {steps: {0: 1, 9: 0.5}}
          define:
            population: S + I
          flows:
            onset: S -> I; β * season * if(t > 4, law, 1) * (1 - talk) * S * I / population
            recovery: I -> S; (no + care) * I
            entry: -> S; min(10, 2 * t)
            exit: S -> ; 0.001 * S
          equations:
            x: -x + drift
          reproduction:
            compartments: [I]
            new: {I: onset}
        parameters:
          price: {value: 50, distribution: gamma, sd: 5}
        initial:
          x: -2
        controls:
          care: {cost: price * care * I, reach: care * I, min_spend: 10, max_spend: 1e6, fixed: [0.4], levels: [0.8, 0, 0.4]}
          talk: {cost: 900 * talk^2, label: Talks, max: 0.9, setup_cost: 100, min_run: 2, max_change: 0.5}
        objective: {burden: I, final_burden: 2 * I, other_cost: 3 * I, unit: person-months, value: 70, minimize: burden}
        budget: {total: 90000, per_period: [30000, 40000, 50000], carry_over: true}
        constraints:
          always: [I <= 5000]
          at_end: ["max(I, 1) >= 1", x == 0.1]
          total: [onset <= size]
        strategies:
          "Half: steady": {care: 0.4}
          Stepped: {care: [0.4, 0.8, 0], talk: optimal}
          Scheduled: {talk: planned}
        correlations:
          - [share, β, -0.3]
        regions:
          North, upper: {S: 500, β: 0.06, min_budget: 10, max_budget: 80000}
          South: {}
        calibration:
          time: year
          where: {sex: all}
          decimal: point
          data: |
            year,sex,"users, all",se,new
            2021,all,1100,50,
            2020,all,1000,40,500
            2020,women,400,30,200
          series:
            users, all: {stock: I, error: se, label: People who use drugs}
            new: {total: onset, over: 0.5, error: 10%}
          fit:
            β: [0.01, 0.2]
            I: [0, 5000]
        past_fit:
          chi_square: 2.5
          degrees_of_freedom: 1
          warnings: ["Few data: take care."]
          series:
            "Deaths, all": [[2018, 50, 5, 48], [2019, 60, 6, 61]]

        """;

    /// <summary>The small scenario with one piece of its text replaced.</summary>
    public static string With(string piece, string replacement)
    {
        Assert.Contains(piece, Small, StringComparison.Ordinal);
        return Small.Replace(piece, replacement, StringComparison.Ordinal);
    }

    public static IReadOnlyList<Diagnostic> Faults(string yaml, string folder = null) =>
        Assert.Throws<InputException>(() => ScenarioFile.Parse(yaml, folder)).Diagnostics;
}
