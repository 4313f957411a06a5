"""A model's objective, from its written parts and the formulas of the manual, in NumPy alone.

A broken constraint is an AssertionError. Parameters must be inline, and lengths in rows.
"""
import numpy as np

ROUNDING = 1e-8


def require_small(violation, x, what):
    worst = np.max(violation, initial=0)
    assert worst <= ROUNDING * np.abs(x).max() + 1e-13, f"{what} is broken by {worst}"


def difference(x, order, lag=1):
    for _ in range(order):
        x = x[lag:] - x[:-lag]
    return x


def penalty(kind, r, spec):
    if kind == "square":
        return np.sum(r**2)
    if kind == "huber":
        m = spec["threshold"]
        return np.sum(np.where(np.abs(r) <= m, r**2, m * (2 * np.abs(r) - m)))
    tau = spec["tau"] if kind == "quantile" else 0.5
    return np.sum(np.abs(r) + (2 * tau - 1) * r)


def spread(x):
    return np.sum((x - x.mean(axis=1, keepdims=True))**2)


def coefficients(basis, x, what):
    z = np.linalg.lstsq(basis, x, rcond=None)[0]
    require_small(np.abs(basis @ z - x), x, what)
    return z


def waves(rows, spec):
    """The columns of `fourier`, and the harmonic of each."""
    h = np.arange(1, spec["harmonics"] + 1)
    angles = 2 * np.pi * np.outer(np.arange(rows), h) / spec["period"]
    return np.hstack([np.cos(angles), np.sin(angles)]), np.tile(h, 2)


def powers(rows, degree):
    return np.polynomial.legendre.legvander(np.linspace(-1, 1, rows), degree)


def periodic(x, spec):
    period = spec["period"]
    require_small(np.abs(difference(x, 1, period)), x, "the period")
    z = x[:period]
    if spec.get("zero_mean"):
        require_small(np.abs(z.mean(axis=0)), x, "zero_mean")
    return z


def periodic_smooth(x, spec):
    z, order = periodic(x, spec), spec.get("order", 1)
    cycle = np.vstack([z, z[:order]]) if spec.get("circular", True) else z
    roughness = np.sum(difference(cycle, order)**2)
    return len(x) / len(z) * (roughness + spec.get("closeness", 0) * spread(z))


def quasi_periodic(x, spec):
    change = difference(x, 1, spec["period"])
    lengths = np.linalg.norm(change, axis=1)
    first = lengths.sum() if spec.get("penalty") == "norm" else np.sum(change**2)
    return first + spec.get("smoothness", 0) * np.sum(difference(x, 1)**2)


def fourier(x, spec):
    basis, h = waves(len(x), spec)
    return np.sum((h[:, None] * coefficients(basis, x, "the span of the waves"))**2)


def monotone(x, spec):
    rise = difference(x, 1) * (-1 if spec.get("direction") == "down" else 1)
    require_small(-rise, x, "the direction")
    return spec.get("smoothness", 0) * np.sum(rise**2)


def require_within(r, x, spec):
    require_small(np.asarray(spec.get("lower", -np.inf)) - r, x, "lower")
    require_small(r - np.asarray(spec.get("upper", np.inf)), x, "upper")


def composite(x, spec):
    total = 0
    for term in spec["terms"]:
        r = difference(x, term.get("order", 0), term.get("lag", 1))
        if term["penalty"] == "zero":
            require_small(np.abs(r), x, "zero")
        elif term["penalty"] == "bounds":
            require_within(r, x, term)
        else:
            total += term.get("weight", 1) * penalty(term["penalty"], r, term)
    return total


def only_in_span(basis, x):
    coefficients(basis, x, "the span")
    return 0


LOSSES = {
    "free": lambda x, spec: 0,
    "bounds": lambda x, spec: 0,
    "small": lambda x, spec: penalty("square", x, spec),
    "sparse": lambda x, spec: penalty("abs", x, spec),
    "quantile": lambda x, spec: penalty("quantile", x, spec),
    "huber": lambda x, spec: penalty("huber", x, spec),
    "close_entries": lambda x, spec: spread(x),
    "smooth": lambda x, spec: np.sum(difference(x, spec.get("order", 2))**2),
    "trend_filter": lambda x, spec: np.abs(difference(x, spec.get("order", 2))).sum(),
    "polynomial": lambda x, spec: only_in_span(powers(len(x), spec["degree"]), x),
    "periodic": lambda x, spec: 0 * periodic(x, spec).size,
    "periodic_smooth": periodic_smooth,
    "quasi_periodic": quasi_periodic,
    "fourier": fourier,
    "monotone": monotone,
    "composite": composite,
    "group_sparse": lambda x, spec: np.linalg.norm(x, axis=1).sum(),
    "low_rank": lambda x, spec: np.linalg.svd(x, compute_uv=False).sum(),
}


def tied_rows(rows, spec):
    """For each row, the row of the smaller signal that it copies."""
    blocks = np.arange(rows) // spec.get("block", 1)
    return blocks % spec.get("repeat", rows)


def component_loss(x, spec):
    """weight * loss of one component, whose ties and constraints must hold."""
    row_of = tied_rows(len(x), spec)
    z = x[np.unique(row_of, return_index=True)[1], :1 if spec.get("common") else None]
    require_small(np.abs(z[row_of] - x), x, "a tie")
    require_within(z, z, spec)
    for key, value in (("first", z[0]), ("last", z[-1]), ("mean", z.mean(axis=0))):
        if key in spec:
            require_small(np.abs(value - np.asarray(spec[key])), z, key)
    return spec.get("weight", 1) * LOSSES[spec["class"]](z, spec) * x.size / z.size


def part(parts, name):
    """One part of a parts table, as a T x p array."""
    columns = [key for key in parts if key == name or key.startswith(name + ".")]
    return np.column_stack([parts.numbers(key) for key in columns])


def objective(model, parts):
    """For a model without a transform, or with "log"."""
    in_solver_units = np.log if model.get("transform") == "log" else np.asarray
    specs = model["components"]
    signals = [in_solver_units(part(parts, spec.get("name", spec["class"]))) for spec in specs]
    with np.errstate(divide="ignore"):
        misfit = in_solver_units(part(parts, "observed")) - sum(signals)
    residual = misfit[np.isfinite(misfit)][:, None]
    return (component_loss(residual, model.get("residual", {"class": "small"}))
            + sum(component_loss(x, spec) for x, spec in zip(signals, specs)))
