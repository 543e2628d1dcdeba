"""Whole combinations of vectors that come near a point: nearest-plane rounding, with a beam."""

import numpy as np

from prodplan.arrays import Floats, Ints

INDEPENDENT = 1e-6  # share of a vector's length that must lie outside the span of those before it
CHOICES = np.array([-1.0, 0.0, 1.0])  # around the nearest whole multiple


class Lattice:
    """Spanned by an independent set of the given rows.

    Multiples are kept modest: `reach` times a vector counts as much as missing the point by one spacing.
    """

    def __init__(self, vectors: Floats, reach: Floats) -> None:
        self.chosen = _shortest_first(vectors)
        self.basis = vectors[self.chosen]
        pitches = np.abs(np.diag(np.linalg.qr(self.basis.T, mode="r")))
        self.spacing = float(np.exp(np.log(pitches).mean()))  # the side of a cube that holds one point
        restraint = np.diag(self.spacing / reach[self.chosen])
        axes, self._triangle = np.linalg.qr(np.vstack([self.basis.T, restraint]))
        self._axes = axes[: vectors.shape[1]]

    def cancel(self, offsets: Floats, handicap: Floats, width: int) -> tuple[Ints, Floats]:
        """The `width` best ways found to make the square of `offset + multiples @ basis` small.

        Each way starts from a row of `offsets`, whose handicap is added to the square. Returns the rows and
        the multiples. The multiples are fixed one at a time, the coarsest first, so that finer vectors can
        make up for its error.
        """
        work = offsets @ self._axes
        distance = handicap + (offsets**2).sum(axis=1) - (work**2).sum(axis=1)
        origin = np.arange(len(offsets))
        for axis in reversed(range(len(self.basis))):
            pitch, along = self._triangle[axis, axis], work[:, axis, None]
            multiples = np.round(-along / pitch) + CHOICES
            distances = (distance[:, None] + (along + multiples * pitch) ** 2).ravel()
            kept = np.argsort(distances, kind="stable")[:width]
            parent = kept // len(CHOICES)
            work, origin, distance = work[parent], origin[parent], distances[kept]
            work[:, axis] = multiples.ravel()[kept]  # a finished column holds its multiple
            work[:, :axis] += work[:, axis, None] * self._triangle[:axis, axis]
        return origin, work


def _shortest_first(vectors: Floats) -> Ints:
    """Independent rows: at each turn, the one that adds the least to the span of those before it."""
    rest, chosen = vectors.copy(), []
    least = INDEPENDENT * np.linalg.norm(vectors, axis=1)
    while (is_new := (lengths := np.linalg.norm(rest, axis=1)) > least).any():
        row = int(np.where(is_new, lengths, np.inf).argmin())
        chosen.append(row)
        direction = rest[row] / lengths[row]
        rest -= np.outer(rest @ direction, direction)
    return np.array(chosen, np.int64)
