"""A block-angular LP, and the checks on what it is built from."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from prodplan.engine.arrays import Floats, Index, Labels, Offsets, offsets_of
from prodplan.engine.kernels.columns import Columns
from prodplan.engine.scaling import matrix_scales
from prodplan.engine.structure import COUPLING, Structure, arrange, number_in_block

INFINITE_BOUND = 1e20  # as in MPS files


@dataclass(frozen=True, eq=False)
class BlockLP:
    """Build one with `from_matrix`, and variants of it with `changed`."""

    structure: Structure
    cost: Floats
    row_lower: Floats
    row_upper: Floats
    lower: Floats
    upper: Floats

    @classmethod
    def from_matrix(
        cls,
        cost: ArrayLike,
        matrix: Any,
        row_lower: ArrayLike = -np.inf,
        row_upper: ArrayLike = np.inf,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = np.inf,
        row_block: ArrayLike | None = None,
    ) -> Self:
        """`matrix` is dense or a SciPy sparse matrix. A single number stands for a whole vector.

        `row_block[i]` is row i's block, or -1 for a coupling row. Without it every row couples.
        """
        row, column, value, shape = _entries(matrix)
        structure = structure_of(row, column, value, shape, _block_labels(row_block, shape[0]))
        blank = cls(structure, *(np.zeros(shape[axis]) for axis in (1, 0, 0, 1, 1)))
        return blank.changed(cost=cost, row_lower=row_lower, row_upper=row_upper, lower=lower, upper=upper)

    def changed(
        self,
        *,
        cost: ArrayLike | None = None,
        row_lower: ArrayLike | None = None,
        row_upper: ArrayLike | None = None,
        lower: ArrayLike | None = None,
        upper: ArrayLike | None = None,
    ) -> Self:
        """The same matrix, shared and not copied, with other costs or bounds."""
        given = {"cost": cost, "row_lower": row_lower, "row_upper": row_upper, "lower": lower, "upper": upper}
        vectors: dict[str, Any] = {
            name: _vector(name, values, len(getattr(self, name)))
            for name, values in given.items()
            if values is not None
        }
        lp = replace(self, **vectors)
        _require_none("cost", ~np.isfinite(lp.cost), "is not finite")
        for prefix, low, high in (("", lp.lower, lp.upper), ("row_", lp.row_lower, lp.row_upper)):
            _require_none(f"{prefix}lower", low == np.inf, "is +inf")
            _require_none(f"{prefix}upper", high == -np.inf, "is -inf")
            _require_none(f"{prefix}lower", low > high, f"is above {prefix}upper: the bounds are crossed")
        return lp


def _require_none(name: str, wrong: np.ndarray, complaint: str) -> None:
    if wrong.any():
        raise ValueError(f"{name}[{int(wrong.argmax())}] {complaint}")


def _vector(name: str, values: ArrayLike, length: int) -> Floats:
    try:
        vector = np.array(values, np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold numbers: {error}") from None
    if vector.ndim == 0:
        vector = np.full(length, vector)
    if vector.shape != (length,):
        kind = "rows" if name.startswith("row") else "columns"
        raise ValueError(f"{name} has shape {vector.shape}, but the matrix has {length} {kind}")
    _require_none(name, np.isnan(vector), "is NaN")
    huge = np.abs(vector) >= INFINITE_BOUND
    vector[huge] = np.copysign(np.inf, vector[huge])
    return vector


def _entries(matrix: Any) -> tuple[Offsets, Offsets, Floats, tuple[int, int]]:
    """The nonzeros, column by column."""
    if not hasattr(matrix, "tocsc"):
        matrix = np.asarray(matrix, np.float64)
    if matrix.ndim != 2:
        raise ValueError(f"matrix has shape {matrix.shape}, but it needs two dimensions")
    if isinstance(matrix, np.ndarray):
        column, row = np.nonzero(matrix.T)
        value = matrix[row, column]
    else:
        matrix = matrix.tocsc().astype(np.float64)
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        row, value = matrix.indices.astype(np.int64), matrix.data
        column = np.repeat(np.arange(matrix.shape[1]), np.diff(matrix.indptr))
    if not (finite := np.isfinite(value)).all():
        at = finite.argmin()
        raise ValueError(f"matrix[{row[at]}, {column[at]}] is {'NaN' if np.isnan(value[at]) else 'infinite'}")
    return row, column, value, matrix.shape


def _block_labels(row_block: ArrayLike | None, rows: int) -> Offsets:
    labels = _vector("row_block", COUPLING if row_block is None else row_block, rows)
    is_label = np.isfinite(labels) & (labels == np.round(labels)) & (labels >= COUPLING)
    _require_none("row_block", ~is_label, "must be a whole number from 0 up, or -1 for a coupling row")
    return labels.astype(np.int64)


def structure_of(
    row: Offsets, column: Offsets, value: Floats, shape: tuple[int, int], labels: Offsets
) -> Structure:
    names, numbers = np.unique(np.append(labels, COUPLING), return_inverse=True)
    row_block: Labels = (numbers[:-1] + COUPLING).astype(np.int32)
    entry_block = row_block[row]
    is_local = entry_block != COUPLING
    column_block = np.full(shape[1], COUPLING, np.int32)
    column_block[column[is_local]] = entry_block[is_local]
    if (strays := is_local & (entry_block != column_block[column])).any():
        at = strays.argmax()
        first, second = names[[entry_block[at] + 1, column_block[column[at]] + 1]]
        raise ValueError(f"column {column[at]} has entries in two blocks, {first} and {second}")

    row_scale, column_scale = matrix_scales(row, column, value, shape)
    value = value * row_scale[row] * column_scale[column]
    number = number_in_block(row_block)

    def part(which: np.ndarray) -> Columns:
        starts = offsets_of(np.bincount(column[which], minlength=shape[1])).astype(Index)
        return Columns(starts[:-1], starts[1:], np.zeros(shape[1], Index), number[row[which]], value[which])

    unit = np.concatenate([column_scale, 1 / row_scale])
    return arrange(row_block, column_block, part(is_local), part(~is_local), unit)
