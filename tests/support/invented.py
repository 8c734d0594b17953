"""Invented people, to stand under the headings of real files."""

import csv
import io
from datetime import date, timedelta
from random import Random


def person(random, number):
    """One person's cells, by what they hold."""
    infected, age, school = random.random() < 0.25, random.uniform(5, 15), random.randrange(20)
    mm = round(random.gauss(16, 3)) if infected else random.choice([0, 0, 0, 0, 2, 4, 6])
    nil = random.uniform(0.02, 0.2)
    response = random.uniform(0.5, 9) if infected else random.uniform(-0.01, 0.15)
    tested = date(2019, 3, 1) + timedelta(days=random.randrange(200))
    return {
        "id": f"P{number:04}",
        "serial": number,
        "mm": mm,
        "other mm": max(0, mm + random.choice([-2, 0, 0, 1, 3])) if mm else 0,
        "word": "Positive" if infected else "Negative",
        "other word": random.choice(["Positive", *["Negative"] * 5]),
        "flag": int(infected),
        "code": 2 - infected,
        "class": ">= 10 mm TST" if mm >= 10 else "<10 mm TST",
        "iu": f"{response:.2f}",
        "nil": f"{nil:.2f}",
        "tb1": f"{nil + response:.2f}",
        "tb2": f"{nil + 1.1 * response:.2f}",
        "mitogen": random.choice(["> 10", "> 10", f"{random.uniform(2, 9):.2f}"]),
        "spots": random.randrange(6, 38) if infected else random.choice([0, 0, 1, 2]),
        "age": int(age),
        "exact age": f"{age:.2f}",
        "months": int(12 * age),
        "adult age": random.randrange(20, 70),
        "age group": "5-9" if age < 10 else "10-14",
        "open age group": "5-9" if age < 10 else "10+",
        "age code": int(age // 4),
        "born": (tested - timedelta(days=int(365.25 * age))).isoformat(),
        "date": tested.isoformat(),
        "other date": (tested + timedelta(days=random.randrange(900))).isoformat(),
        "year": tested.year,
        "school": school + 1,
        "school name": f"School {chr(65 + school)}",
        "district": ["North", "South", "East", "West"][school % 4],
        "stratum": school % 4 + 1,
        "weight": 40 + 7.5 * school,
        "large weight": round(random.lognormvariate(10, 1), 2),
        "kg": f"{2.5 * age + random.uniform(4, 12):.1f}",
        "grams": random.randrange(1800, 4400),
        "cm": f"{6 * age + random.uniform(70, 90):.1f}",
        "sex": random.choice(["Male", "Female"]),
        "1 or 2": random.choice([1, 2]),
        "0 or 1": random.choice([0, 1]),
        "yes or no": random.choice(["Yes", "No"]),
        "yes": "Yes",
        "few": random.randrange(8),
        "number": f"{random.uniform(0, 100):.1f}",
        "text": random.choice(["Alpha", "Beta", "Gamma"]),
        "blank": "",
    }


def line_list(columns, people=200):
    """Headings and rows, for columns written as "heading=what it holds; heading=..."."""
    headings, holds = zip(*(part.rsplit("=", 1) for part in columns.split("; ")), strict=True)
    random = Random(1)
    everyone = (person(random, number) for number in range(1, people + 1))
    return list(headings), [[str(cells[kind]) for kind in holds] for cells in everyone]


def as_csv(columns, people=200):
    headings, rows = line_list(columns, people)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([headings, *rows])
    return text.getvalue()
