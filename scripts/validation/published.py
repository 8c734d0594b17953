"""Published figures beside tbxl's. The tests check them all, and the page lists any that differ."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

import tbxl
import tbxl_udfs as udfs
from tbxl_workbook.examples import WHO_SURVEYS, papers
from validation import table

HEADING = "Published figures"


@dataclass(frozen=True)
class Figure:
    """``slip`` is the reason where we do not follow the print; ``within`` overrides one digit."""

    what: str
    printed: str
    ours: float
    slip: str = ""
    within: float = 0

    @property
    def decimals(self) -> int:
        return len(self.printed.partition(".")[2])

    @property
    def agrees(self) -> bool:
        return abs(self.ours - float(self.printed)) <= (self.within or 10**-self.decimals) + 1e-9


def cauthen() -> Iterator[Figure]:
    with WHO_SURVEYS.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        row["risk"] = tbxl.arti(float(row["prevalence_pct"]) / 100, float(row["mean_age"]))
        row["year"] = tbxl.risk_year(float(row["survey_year"]), float(row["mean_age"]))
    agreeing = sum(Figure("", row["printed_risk_pct"], 100 * row["risk"]).agrees for row in rows)
    yield Figure(
        "Rows of Table 1 whose risk is within one unit of its last digit",
        "121",
        agreeing,
        within=0.1,
    )
    lesotho = tbxl.survey_risks(
        tested=[10216], infected=[1362], prevalence=[0.1314], mean_age=[4.9]
    )
    yield Figure(
        "Lesotho 1963.8, prevalence from its counts, %",
        "13.14",
        100 * lesotho["Prevalence"][0],
        "The counts and the prevalence disagree. `tbxl analyze` uses the counts, and says so.",
    )

    def decline(country: str, area: str, keep: slice = slice(None)) -> float:
        own = [row for row in rows if (row["country"], row["area"]) == (country, area)][keep]
        return 100 * tbxl.trend_slope([row["risk"] for row in own], [row["year"] for row in own])

    yield Figure("Decline, Yaounde, %", "3.6", decline("Cameroon", "Yaounde"))
    yield Figure("Decline, Addis Ababa, %", "3.7", decline("Ethiopia", "Addis Ababa"))
    yield Figure("Decline, Botswana, % (about)", "6", decline("Botswana", "Whole country"))
    yield Figure("Decline, Lesotho, % (about)", "1", decline("Lesotho", "Whole country"))
    yield Figure("Decline, Bahrain, % (nearly)", "12", decline("Bahrain", "Whole country"))
    yield Figure("Decline, Tumkur, %", "3.5", decline("India", "Tumkur"))
    criteria = (
        "The two surveys count from 10 and from 12 mm, and the table's figures do not give the "
        "text's. Given the criteria, the Surveys sheet calls this trend doubtful."
    )
    yield Figure("Decline, Dodballapur, %", "1.6", decline("India", "Dodballapur"), criteria)
    korea = decline("Republic of Korea", "Whole country", slice(None, None, 4))
    yield Figure("Decline, Korea, first to last survey, %", "3.8", korea)
    pooled = tbxl.pooled_prevalence([61, 61], [176, 400], [1000 / 50, 1000 / 7])
    yield Figure("Bathurst, pooled prevalence, %", "16.38", 100 * pooled)
    yield Figure("Risk year of age 6.1 in 1978.9", "1975.85", udfs.RISK_YEAR(1978.9, 6.1))
    midpoint = udfs.SURVEY_YEAR("May 1952", "September 1953")
    yield Figure("Midpoint of May 1952 to September 1953", "1953.04", midpoint)


def transkei() -> Iterator[Figure]:
    groups, ages, tested, uninfected = zip(*papers.TRANSKEI, strict=True)
    p = 1 - np.array(uninfected)
    for group, age in zip(groups[-2:], ages[-2:], strict=True):
        yield Figure(f"Geometric mean age of {group}", str(age), udfs.MEAN_AGE(group, "geometric"))
    parabola = "0.979 0.918 0.853 0.793 0.736 0.682 0.631 0.528 0.387".split()  # noqa: SIM905
    for group, printed, ours in zip(groups, parabola, tbxl.smooth_prevalence(p, ages), strict=True):
        yield Figure(f"Table I, parabola, age {group}", printed, 1 - ours, within=0.002)

    # Table II takes the first age as 7.5 months, and whole years from there on.
    steps = [7.5 / 12, *(7.5 / 12 + np.arange(1, 7)), 9.125, 13.125]
    negative = "A negative risk, printed as 0.0 or without its sign."
    midpoints = "The paper takes 4 years for this step; the midpoints are 2.5 apart."
    for method, number, column, slips in (
        (
            "ratio",
            2,
            "10.5 0.0 11.6 9.8 0.0 19.5 0.0 7.2 6.5",
            {0: "10.5 follows from nothing in Table I.", 1: negative, 6: negative, 7: midpoints},
        ),
        (
            "exponential",
            3,
            "7.4 0.6 12.3 10.3 0.0 19.6 0.0 7.5 6.8",
            {1: negative, 5: "A misprint: ln(0.767/0.618) is 21.6%.", 6: negative, 7: midpoints},
        ),
    ):
        risks = 100 * tbxl.arti_by_age(p, steps, method)
        for i, (group, printed) in enumerate(zip(groups, column.split(), strict=True)):
            slip = negative if i == 4 else slips.get(i, "")
            yield Figure(f"Table II, method {number}, age {group}, %", printed, risks[i], slip)
    yield Figure(
        "Worked example of method 2, %", "25", 100 * tbxl.arti_by_age([0.2, 0.4], [1, 2])[1]
    )
    yield Figure(
        "Two years at 5%, %", "8.75", 100 * tbxl.expected_prevalence(0.05, 2), "1 − 0.95² is 9.75%."
    )

    methods = {result.method: result for result in tbxl.compare_methods(p, ages, tested)}
    average = "The paper averages its nine rows, with their errors. tbxl weighs each year equally."
    yield Figure("Average risk, method 2, %", "7.20", 100 * methods["ratio"].risk.value, average)
    yield Figure(
        "Average risk, method 3, %", "7.16", 100 * methods["exponential"].risk.value, average
    )
    # The paper tried declines of 1, 1.5 and 2%, so its figures are of a fit at 2%.
    fit, best = tbxl.arti_fit(p, ages, decline=0.02), methods["least-squares"]
    yield Figure("Method 4, decline, % (about)", "2", 100 * best.decline.value, within=0.5)
    yield Figure("Method 4, latest risk, %", "6.25", 100 * best.risk.value, within=0.05)
    constant = tbxl.expected_prevalence([[0.072], [-np.expm1(-0.0716)]], ages)
    by_trial = "The paper's curve, found by trial, is not quite the least-squares one."
    for name, printed_row, curve, slip in (
        ("2, at 7.20%", "3.7 10.0 16.8 22.8 28.4 33.6 38.4 48.1 61.6", constant[0], ""),
        ("3, at 7.16%", "3.5 9.6 16.1 22.0 27.4 32.5 37.1 46.6 60.0", constant[1], ""),
        ("4, falling 2%", "3.2 8.8 15.1 20.6 26.1 31.2 36.0 46.3 61.5", fit.fitted, by_trial),
    ):
        gap = np.abs(100 * curve - np.array(printed_row.split(), dtype=float)).max()
        what = f"Table III, method {name}: largest gap to the printed curve, points"
        yield Figure(what, "0.0", gap, slip, within=0.25)
    other = "tbxl uses its own average risk."
    yield Figure("Sum of squares, method 2", "142.7", methods["ratio"].sum_of_squares, other)
    yield Figure("Sum of squares, method 3", "128.9", methods["exponential"].sum_of_squares, other)
    own_columns = "The table's own columns give 121.4. tbxl finds the true minimum."
    yield Figure("Sum of squares, method 4", "108.4", best.sum_of_squares, own_columns)
    no_offset = "A straight line of ln(−ln Q) on age gives 781. tbxl has the exposure as an offset."
    yield Figure("Sum of squares, method 5", "776.5", methods["log-log"].sum_of_squares, no_offset)


def nyboe() -> Iterator[Figure]:
    negative = 100 * (1 - tbxl.age_curve(0.02 + 0.006 * np.arange(11)))
    yield Figure("Curve IIa, negative at 10, %", "61.69", negative[9])
    yield Figure("Curve IIa, negative at 11, %", "56.75", negative[10])
    yield Figure(
        "Risk from 10 to 11, %", "8.0", 100 * tbxl.arti_by_age([0.3831, 0.4325], [10, 11])[1]
    )

    ages = np.arange(1, 21)
    a12, b12 = (
        tbxl.nyboe_curve(ages, 0.02, 0.002, k, change, 12)
        for k, change in ((1, 1 / 12), (2, -1 / 12))
    )
    yield Figure("Last age at which A12 lies above B12", "14", ages[a12 > b12].max(), within=0.1)
    apparent = tbxl.arti_by_age(b12, ages, "exponential")[15:] / (0.02 + 0.002 * (ages[15:] - 0.5))
    yield Figure(
        "Risk read from B12 at 15-19, % of the true (about)",
        "170",
        100 * apparent.mean(),
        within=10,
    )

    exact = tbxl.exact_age_prevalence(papers.CZECHOSLOVAKIA_POSITIVE, ages[:19], -0.1)[:18]
    gap = np.abs(1 - exact - papers.CZECHOSLOVAKIA_NEGATIVE).max()
    yield Figure("Annex 3, exact ages: largest gap to the printed column", "0.000", gap)
    europe = 1 - 10 ** -np.array(papers.EUROPE_MINUS_LOG)
    k = tbxl.nyboe_level(exact, europe)
    yield Figure("k of Czechoslovakia", "0.934", k, within=0.0015)
    own, average = np.log1p(-exact), np.log1p(-europe)
    label = "The paper calls k least squares but computes a ratio of sums. tbxl keeps the ratio."
    yield Figure("k, were it least squares", "0.934", own @ average / (average @ average), label)
    yield Figure("Computed prevalence at 10", "0.276", tbxl.nyboe_level_curve(europe[9], k))
    yield Figure("Class limit at k = 1.5, %", "40.43", 100 * tbxl.nyboe_level_curve(0.292, 1.5))
    yield Figure("Senj against Laconia, ratio of levels", "17", tbxl.nyboe_level(0.631, 0.057))


def narain() -> Iterator[Figure]:
    rates = 100 * tbxl.arti_by_age([0.021, 0.06], [2.5, 7.5], "exponential")
    yield Figure("Annex 1, ages 0-4, %", "0.8", rates[0])
    yield Figure("Annex 1, ages 5-9, %", "0.8", rates[1])
    # Pairs made up to have Table 7's totals: first, second, 20 TU, people.
    pairs = [(0, 24, 0, 300), (0, 0, 0, 3735), (0, 0, 9, 5398), (7, 7, 9, 1258), (9, 13, 9, 398)]
    first, second, strong, people = zip(*pairs, strict=True)
    found = tbxl.narain_incidence(first, second, people, 1.5, strong)
    for (name, rate), printed in zip(
        found.rates.items(), ("1.8", "2.1", "5.0", "1.9"), strict=True
    ):
        what = f"Table 7, 300 among {found.at_risk[name]:,.0f} ({name}), % a year"
        yield Figure(what, printed, 100 * rate.value, within=0.05)


SOURCES = {
    "Cauthen, Pio and ten Dam (1988)": cauthen,
    "De Ville de Goyet (1974)": transkei,
    "Nyboe (1957)": nyboe,
    "Narain et al. (1966)": narain,
}


def section() -> str:
    counts, rows = [], []
    for source, of_source in SOURCES.items():
        figures = list(of_source())
        differing = [figure for figure in figures if figure.slip]
        counts.append([source, len(figures), len(figures) - len(differing)])
        rows += [[f.what, f.printed, f"{f.ours:.{f.decimals + 1}f}", f.slip] for f in differing]
    return "\n\n".join(
        [
            "The figures are model-transcribed from scans, and `scripts/validation/published.py` "
            "lists them. Cauthen's 121 risks count as one. The correlation tables of ten Dam and "
            "Hitze (1980) and of Narain are illegible, so ten Dam's 10.7% and 17.5% and Narain's "
            "300 are not reproduced. Narain's Table 7 is checked on pairs invented to have its "
            "totals.",
            table(["Paper", "Figures checked", "Agree within rounding"], counts),
            "These differ. Where a paper has an error, tbxl follows the mathematics. The first two "
            "are Cauthen's, the last is Nyboe's, and the rest are de Ville de Goyet's.",
            table(["Figure", "Printed", "tbxl", "Why they differ"], rows),
        ]
    )
