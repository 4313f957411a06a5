"""Writes the examples' data, which is made up: generate.py [FOLDER]."""
import math
import random
import sys
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Iterator


def sales() -> Iterator[str]:
    """Eight years of weeks: a trend, a yearly season, a drop in level, outliers and gaps."""
    noise = random.Random(1)
    outliers = {47: 70, 131: -60, 210: 85, 305: -55, 371: 65}
    gaps = {*range(88, 104), 170, 171, *range(330, 338)}
    yield "week,sales"
    for row in range(8 * 52):
        years = row * 7 / 365.2425
        angle = 2 * math.pi * years
        trend = 300 + 19 * years + 22 * math.sin(0.8 * years)
        season = 34 * math.cos(angle) - 13 * math.sin(2 * angle) + 7 * math.cos(3 * angle)
        shift = -55 if row >= 250 else 0
        value = trend + season + shift + outliers.get(row, 0) + noise.gauss(0, 6)
        cell = "" if row in gaps else f"{value:.1f}"
        yield f"{date(2016, 1, 4) + timedelta(weeks=row)},{cell}"


def visits() -> Iterator[str]:
    """Six weeks of hours at two shops: a weekly pattern, shared growth, and one quiet day."""
    noise = random.Random(2)
    yield "time,north,south"
    for row in range(6 * 168):
        time = datetime(2024, 4, 1) + timedelta(hours=row)
        level = math.exp(0.0003 * row) * (0.45 if time.date() == date(2024, 5, 1) else 1)
        counts = []
        for size, peak_hour, weekend in [(240, 12, 0.6), (150, 16, 1.5)]:
            day = 0.2 + math.exp(-((time.hour - peak_hour) / 3.5) ** 2) * (
                weekend if time.weekday() >= 5 else 1)
            counts.append(round(size * day * level * math.exp(noise.gauss(0, 0.06))))
        if not 400 <= row < 430:
            yield f"{time:%Y-%m-%d %H:%M},{counts[0]},{counts[1]}"


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
    for example in (sales, visits):
        (folder / f"{example.__name__}.csv").write_text("\n".join(example()) + "\n")
