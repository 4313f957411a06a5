"""Generated fleets of daily series: a smooth trend, a weekly season and sparse outliers."""
import numpy as np

COMPONENTS = [{"name": "trend", "class": "smooth", "weight": 1e4},
              {"name": "week", "class": "periodic", "period": "1 week", "zero_mean": True},
              {"name": "outliers", "class": "sparse", "weight": 5}]
MODEL = {"data": {"file": "fleet.csv", "by": "shop"}, "components": COMPONENTS}
HEADER = "shop,date,sales\n"


def shop(seed, days=70):
    """The sales, with noise of size 1, and the true trend."""
    random = np.random.default_rng(seed)
    t = np.arange(days)
    trend = random.uniform(80, 200) + 10 * np.sin(t / random.uniform(40, 90) + random.uniform(0, 6))
    week = random.normal(0, 5, 7)
    outliers = (random.random(days) < 0.02) * random.normal(0, 20, days)
    sales = trend + (week - week.mean())[t % 7] + outliers + random.normal(size=days)
    return np.round(sales, 2), trend


def rows_of(key, values, start="2024-01-01"):
    dates = (np.datetime64(start) + np.arange(len(values))).astype(str)
    return [f"{key},{date},{value}\n" for date, value in zip(dates, np.asarray(values).tolist())]


def shops(count):
    """The rows of each series. They differ in their start and length, and have gaps."""
    fleet = {}
    for i in range(count):
        key = f"shop {(7 * i) % count}-{i}"
        rows = rows_of(key, shop(i, 50 + 9 * (i % 5))[0], f"2024-0{1 + i % 3}-01")
        fleet[key] = rows[:10 + i % 7] + rows[13 + i % 7:]
    return fleet


def save_fleet(sigdec, fleet, name="fleet.csv"):
    return sigdec.write(name, HEADER + "".join(row for rows in fleet.values() for row in rows))


def write_years(path, count):
    with open(path, "w") as file:
        file.write(HEADER)
        for i in range(count):
            file.writelines(rows_of(f"shop{i}", shop(i, 365)[0]))


def without_timing(summary):
    return {key: [*map(without_timing, value)] if key == "series" else value
            for key, value in summary.items() if key != "solve_seconds"}
