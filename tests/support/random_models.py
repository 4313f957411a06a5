"""Seeded random signals with gaps, and feasible convex models for them."""
import numpy as np


def random_signal(rng, rows, columns):
    t = np.arange(rows)[:, None]
    y = (np.cumsum(rng.normal(0, 0.15, (rows, columns)), axis=0) + np.sin(2 * np.pi * t / 7)
         + (t > rng.integers(rows)) + rng.normal(0, 0.3, (rows, columns))
         + 3 * (rng.random((rows, columns)) < 0.03))
    y[rng.random(y.shape) < rng.choice([0, 0.1, 0.3])] = np.nan
    if rng.random() < 0.5:
        start = rng.choice([0, rows // 3, rows - rows // 6])
        y[start:start + rows // 6] = np.nan
    return y


def random_class(rng, columns):
    def pick(*values):
        return values[rng.integers(len(values))]

    def term():
        return {**pick({"penalty": "abs"}, {"penalty": "square"},
                       {"penalty": "huber", "threshold": 0.2}, {"penalty": "quantile", "tau": 0.7},
                       {"penalty": "bounds", "upper": pick(0, 0.1)}),
                "order": pick(0, 1, 1, 2), "lag": pick(1, 1, 1, 7)}

    classes = [
        {"class": "small"}, {"class": "sparse"}, {"class": "quantile", "tau": pick(0.2, 0.8)},
        {"class": "huber", "threshold": 0.3}, {"class": "bounds", "lower": 0, "upper": 0.3},
        {"class": "smooth", "order": pick(1, 2, 3)}, {"class": "smooth"},
        {"class": "trend_filter", "order": pick(1, 2, 3)}, {"class": "trend_filter", "order": 1},
        {"class": "polynomial", "degree": pick(0, 1, 2)},
        {"class": "periodic", "period": pick(4, 7), "zero_mean": pick(True, False)},
        {"class": "periodic_smooth", "period": 7, "order": pick(1, 2),
         "circular": pick(True, False), "zero_mean": pick(True, False), "closeness": pick(0, 0.5)},
        {"class": "quasi_periodic", "period": 7, "smoothness": pick(0, 0.3),
         "penalty": pick("square", "norm")},
        {"class": "fourier", "period": 7.3, "harmonics": 2},
        {"class": "monotone", "direction": pick("up", "down"), "smoothness": pick(0, 2)},
        {"class": "composite", "terms": [term(), term()]},
    ]
    if columns > 1:
        classes += [{"class": "close_entries", "lower": -0.2, "upper": 0.2},
                    {"class": "group_sparse"}]
    return pick(*classes)


def random_component(rng, columns, weights):
    """The signal 0 meets all of its constraints."""
    spec = {**random_class(rng, columns), "weight": float(10**rng.uniform(*weights))}
    for key, value in (("lower", -0.5), ("upper", 0.5), ("first", 0), ("last", 0), ("mean", 0)):
        if rng.random() < 0.08:
            spec.setdefault(key, value)
    is_seasonal = "period" in spec or "terms" in spec
    if not is_seasonal and rng.random() < 0.2:
        spec.update([[("block", 3)], [("repeat", 7)], [("common", True)]][rng.integers(3)])
    return spec


def random_model(rng, columns, weights=(-1, 1.5), other_residuals=True):
    """`weights` is the range of their decimal logarithms."""
    model = {"components": [{"name": f"x{k}", **random_component(rng, columns, weights)}
                            for k in range(rng.integers(1, 4))]}
    if other_residuals and rng.random() < 0.3:
        model["residual"] = [{"class": "sparse"}, {"class": "quantile", "tau": 0.8},
                             {"class": "huber", "threshold": 0.3}][rng.integers(3)]
    return model
