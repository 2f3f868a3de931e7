"""The peer for American options: QuantLib's engines on the same options, each with a market of its own.

Reads the options as JSON. Prints the reference prices, and the quickest engine whose every price is within the tolerance.
"""
import json
import sys
import time

import QuantLib as ql

given = json.load(sys.stdin)
today = ql.Date(4, 1, 2027)
ql.Settings.instance().evaluationDate = today
days, calendar = ql.Actual365Fixed(), ql.NullCalendar()
book = []
for each in given["options"]:
    income, rate = (ql.YieldTermStructureHandle(ql.FlatForward(today, each[name], days)) for name in ("yield", "rate"))
    vols = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, calendar, each["vol"], days))
    process = ql.BlackScholesMertonProcess(ql.QuoteHandle(ql.SimpleQuote(each["spot"])), income, rate, vols)
    payoff = ql.PlainVanillaPayoff(ql.Option.Call if each["type"] == "call" else ql.Option.Put, each["strike"])
    exercise = ql.AmericanExercise(today, today + round(each["expiry"] * 365))
    book.append((ql.VanillaOption(payoff, exercise), process, each["spot"]))


def run(make, reference=None):
    """The prices and the processor's microseconds for each, with the set-up left out. None once a price misses."""
    prices, spent = [], 0
    while len(prices) < len(book):
        first = len(prices)
        part = book[first : 2 * first + 1]
        for option, process, _ in part:
            option.setPricingEngine(make(process))
        start = time.process_time()
        prices += [option.NPV() for option, _, _ in part]
        spent += time.process_time() - start
        for i in range(first, len(prices) if reference else 0):
            if not abs(prices[i] - reference[i]) <= given["tolerance"] * book[i][2]:
                return None
    return prices, 1e6 * spent / len(book)


def fixed_point(scheme):
    return lambda process: ql.QdFpAmericanEngine(process, scheme)


# Trees and grids of these sizes are slower than the accurate scheme already.
engines = {
    "Barone-Adesi and Whaley": ql.BaroneAdesiWhaleyApproximationEngine,
    "Bjerksund and Stensland": ql.BjerksundStenslandApproximationEngine,
    "Ju and Zhong": ql.JuQuadraticApproximationEngine,
    "QdPlus": ql.QdPlusAmericanEngine,
    "Leisen and Reimer, 801 steps": lambda process: ql.BinomialLRVanillaEngine(process, 801),
    "finite differences, 400 by 400": lambda process: ql.FdBlackScholesVanillaEngine(process, 400, 400),
    "QdFp, fast scheme": fixed_point(ql.QdFpAmericanEngine.fastScheme()),
    "QdFp, accurate scheme": fixed_point(ql.QdFpAmericanEngine.accurateScheme()),
}
# Its quadrature's order, its iterations, its nodes and the order for the price, tuned to these very options.
for l in (5, 7, 9, 12):
    for m in (2, 3, 4, 5):
        for n in (5, 6, 7, 9):
            for p in (15, 25, 35, 45):
                engines[f"QdFp, Legendre scheme ({l}, {m}, {n}, {p})"] = fixed_point(ql.QdFpLegendreScheme(l, m, n, p))

reference, _ = run(fixed_point(ql.QdFpAmericanEngine.highPrecisionScheme()))
passed = {name: result[1] for name, make in engines.items() if (result := run(make, reference))}
best = min(passed, key=passed.get)


def median_time(name):
    return sorted(run(engines[name])[1] for _ in range(5))[2]


times = {"microseconds": median_time(best), "accurate": median_time("QdFp, accurate scheme")}
print(json.dumps({"reference": reference, "engine": best, **times}))
