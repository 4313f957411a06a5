"""The `degradation` and `upper_envelope` models as sparse quadratic programmes for CVXOPT."""
import cvxopt
import numpy as np
import scipy.sparse as sp


def difference(size, order):
    return sp.csr_matrix(np.diff(np.eye(size), order, axis=0))


class Programme:
    """Minimises a sum of penalties on affine maps of z. Each kink gets an epigraph variable."""

    def __init__(self, *sizes):
        eye, ends = sp.identity(sum(sizes), format="csr"), np.cumsum([0, *sizes])
        self.blocks = [eye[start:end] for start, end in zip(ends, ends[1:])]
        self.squares, self.kinks, self.nonpositive, self.zero = 0 * eye, [], [0 * eye[:0]], []

    def add_square(self, rows, weight):
        self.squares = self.squares + 2 * weight * rows.T @ rows

    def add_kink(self, rows, offset, left, right):
        """The larger of left * r and right * r, summed over r = rows z + offset."""
        offset = offset + np.zeros(rows.shape[0])
        self.kinks.append((left * rows, left * offset, right * rows, right * offset))

    def solver(self):
        """A function that solves the assembled programme and returns its optimum."""
        left, left_offset, right, right_offset = zip(*self.kinks)
        count = sum(map(len, left_offset))
        slack, bounds = -sp.identity(count), sp.vstack(self.nonpositive)
        zero = sp.vstack(self.zero)
        g = sp.bmat([[sp.vstack(left), slack], [sp.vstack(right), slack], [bounds, None]])
        h = -np.concatenate([*left_offset, *right_offset, np.zeros(bounds.shape[0])])
        matrices = [sp.block_diag([self.squares, 0 * slack]), g,
                    sp.hstack([zero, sp.csr_matrix((zero.shape[0], count))])]
        p, g, a = map(as_cvxopt, matrices)
        q = cvxopt.matrix(np.r_[np.zeros(self.squares.shape[0]), np.ones(count)])
        h, b = cvxopt.matrix(h), cvxopt.matrix(np.zeros(zero.shape[0]))
        options = {"show_progress": False}
        return lambda: cvxopt.solvers.qp(p, q, g, h, a, b, options=options)["primal objective"]


def as_cvxopt(matrix):
    matrix = sp.coo_matrix(matrix)
    matrix.eliminate_zeros()
    return cvxopt.spmatrix(matrix.data, matrix.row.tolist(), matrix.col.tolist(), matrix.shape)


def degradation(y):
    rows, known = len(y), np.flatnonzero(np.isfinite(y))
    programme = Programme(6, 1, rows, rows)
    waves, offset, soiling, wear = programme.blocks
    harmonics = np.array([1, 2, 3])
    angles = 2 * np.pi * np.outer(np.arange(rows), harmonics) / 52.18
    fit = (sp.csr_matrix(np.c_[np.cos(angles), np.sin(angles)]) @ waves
           + sp.csr_matrix(np.ones((rows, 1))) @ offset + soiling + wear)
    programme.add_kink(-fit[known], y[known], -1, 1)
    programme.add_square(sp.diags(1.0 * np.tile(harmonics, 2)) @ waves, 1)
    programme.add_kink(difference(rows, 1) @ soiling, 0, -8, 8)
    programme.add_kink(soiling, 0, -0.01, 0.01)
    programme.add_square(difference(rows, 2) @ wear, 63000)
    programme.nonpositive += [soiling, difference(rows, 1) @ wear]
    programme.zero.append(wear[:1])
    return programme.solver()


def upper_envelope(y):
    rows, known = len(y), np.flatnonzero(np.isfinite(y))
    programme = Programme(rows, 52)
    trend, season = programme.blocks
    fit = trend + season[np.arange(rows) % 52]
    programme.add_kink(-fit[known], y[known], 2 * 0.9 - 2, 2 * 0.9)
    programme.add_square(difference(rows, 2) @ trend, 5600)
    programme.add_square(season[np.roll(np.arange(52), 1)] - season, 2.1 * rows / 52)
    programme.zero.append(sp.csr_matrix(np.ones((1, 52))) @ season)
    # CVXOPT needs a definite cost even along what the constraint forbids. This is 0 where it holds.
    programme.add_square(programme.zero[0], 1)
    return programme.solver()
