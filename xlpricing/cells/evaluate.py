"""Call a declared function on cell values: read each argument, broadcast the ranges, keep each bad row to itself."""

import contextlib
import datetime as dt
import functools
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from xlpricing.cells.columns import Column, read_column
from xlpricing.cells.declare import Declaration, Parameter, Returns
from xlpricing.cells.kinds import Choice, Scalar, TableOr, Whole
from xlpricing.cells.values import MAX_CELLS, Grid, Missing, check_size, is_blank, show_shape, to_grid
from xlpricing.core.doubts import doubts_moved
from xlpricing.core.errors import DomainError, InputError, RowErrors, XlPricingError
from xlpricing.core.numbers.arrays import TOO_LARGE, Bools, compute_rows, is_set
from xlpricing.language import _, argument

_SINGLE_TYPES = {float, int, str, type(None), dt.date, dt.datetime}
_AS_THEY_ARE = contextlib.nullcontext()


class Rows(NamedTuple):
    """The result of a call with ranges, cell by cell."""

    values: np.ndarray
    blank: Bools
    errors: np.ndarray | None  # the error of each bad row, None for the others
    shape: tuple[int, ...]


class _Range(NamedTuple):
    place: int
    parameter: Parameter
    kind: Scalar
    grid: Grid


def evaluate(
    function: Declaration,
    arguments: Sequence[Any],
    date1904: bool = False,
    from_cells: bool = True,
    limit: int = MAX_CELLS,
) -> Any:
    """A single value, a table, or `Rows`. An error that spoils the whole call is raised.

    With `from_cells`, a range of one cell is a single value, as it is in Excel.
    """
    parameters = function.parameters
    if len(arguments) > len(parameters):
        names = ", ".join(argument(parameter.name) for parameter in parameters)
        raise InputError(
            _(
                "{function} got {count} arguments and takes {most}: {names}",
                function=function.name,
                count=len(arguments),
                most=len(parameters),
                names=names,
            )
        )
    inputs: list[Any] = []
    ranges: list[_Range] = []
    for place, parameter in enumerate(parameters):
        value = arguments[place] if place < len(arguments) else None
        try:
            given = _read(parameter, value, date1904, from_cells, limit)
        except XlPricingError as error:
            raise error.within(parameter.name) from None
        if type(given) is _Range:
            ranges.append(given._replace(place=place))
        elif given is None and parameter.required and not parameter.may_be_blank:
            raise _blank_error(parameter)
        inputs.append(given)
    with np.errstate(all="ignore"):
        if ranges:
            return _evaluate_rows(function, inputs, ranges, date1904, limit)
        wants_headers = function.returns is Returns.TABLE and inputs.pop(function.headers_at)
        try:
            with doubts_moved(len(function.columns)) if wants_headers else _AS_THEY_ARE:
                result = _compute(function, inputs)
        except RowErrors as bad:
            raise bad.explain(int(bad.rows[0])) from None
        if function.returns is Returns.TABLE:
            return _headed(function, _finite_table(result)) if wants_headers else _finite_table(result)
        value = result.item() if isinstance(result, np.ndarray | np.generic) else result
        if type(value) is float and not math.isfinite(value):
            raise DomainError(_(TOO_LARGE))
        return value


def _read(parameter: Parameter, value: object, date1904: bool, from_cells: bool, limit: int) -> Any:
    """An argument as the body takes it, or a `_Range`; None where it is blank and has no default."""
    kind = parameter.kind
    if value is None and (parameter.default is None or isinstance(kind, Choice)):
        return parameter.default
    if type(kind) is TableOr:
        kind = kind.table if type(value) not in _SINGLE_TYPES and kind.is_table(value) else kind.number
    if isinstance(kind, Whole):
        return kind.read(value, date1904)
    assert isinstance(kind, Scalar)
    if type(value) not in _SINGLE_TYPES and (grid := to_grid(value, limit)):
        if grid.shape and not (from_cells and len(grid.cells) == 1):
            return _Range(0, parameter, kind, grid)
        value = grid.cells[0]
    if is_blank(value):
        value = parameter.default
        if value is None or isinstance(kind, Choice):
            return value
    number = kind.read(value, date1904)
    return kind.options[int(number)] if isinstance(kind, Choice) else np.array((number,), kind.dtype)


def _blank_error(parameter: Parameter) -> InputError:
    return InputError(
        _("{parameter} is blank: it is required. {help}", parameter=argument(parameter.name), help=_(parameter.help))
    )


def _compute(function: Declaration, inputs: list[Any]) -> Any:
    try:
        if function.returns is Returns.TABLE:
            at = function.headers_at
            later = {each.name: value for each, value in zip(function.parameters[at + 1 :], inputs[at:], strict=True)}
            return function.compute(*inputs[:at], **later)
        return function.compute(*inputs)
    except ArithmeticError:
        raise DomainError(_(TOO_LARGE)) from None


def _headed(function: Declaration, table: Any) -> list[Any]:
    if isinstance(table, tuple):
        return [function.columns, table]
    return [function.columns if len(function.columns) > 1 else function.columns[0], *table]


def _finite_table(table: Any) -> Any:
    for row in table:
        for cell in row if isinstance(row, tuple) else (row,):
            if isinstance(cell, float) and not math.isfinite(cell) and type(cell) is not Missing:
                raise DomainError(_(TOO_LARGE))
    return table


def _evaluate_rows(function: Declaration, inputs: list[Any], ranges: list[_Range], date1904: bool, limit: int) -> Rows:
    shape = _common_shape(function, ranges, limit)
    columns = [read_column(r.kind, r.parameter.name, r.grid, date1904) for r in ranges]
    blank = _blank_rows(ranges, columns, shape)
    batch = _Batch(function, inputs, len(blank), ~blank)
    for given, column in zip(ranges, columns, strict=True):
        batch.add(given, column, shape)
    batch.run()
    return Rows(batch.results, blank, batch.errors, shape)


def _common_shape(function: Declaration, ranges: list[_Range], limit: int) -> tuple[int, ...]:
    if function.returns is Returns.TABLE:
        name = ranges[0].parameter.name
        raise InputError(
            _(
                "{argument}: {function} returns a table, so it takes one value here, not a range",
                argument=name,
                function=function.name,
            )
        )
    try:
        shape = np.broadcast_shapes(*(given.grid.shape for given in ranges))
    except ValueError:
        shapes = ", ".join(
            _("{parameter} is {shape}", parameter=argument(given.parameter.name), shape=show_shape(given.grid.shape))
            for given in ranges
        )
        raise InputError(
            _("the ranges do not fit: {shapes}. Give equal sizes, or a column against a row", shapes=shapes)
        ) from None
    check_size(shape, limit)
    return shape


def _blank_rows(ranges: list[_Range], columns: list[Column], shape: tuple[int, ...]) -> Bools:
    """A result is blank where every range that runs along its row, or along its column, is blank."""
    blank = np.zeros(shape, np.bool_)
    for axis in range(-len(shape), 0):
        along = [
            (given, column)
            for given, column in zip(ranges, columns, strict=True)
            if len(given.grid.shape) >= -axis and (given.grid.shape[axis] > 1 or blank.size == 1)
        ]
        if any(given.parameter.required and not given.parameter.may_be_blank for given, __ in along) and all(
            column.blank.any() for __, column in along
        ):
            blank |= np.logical_and.reduce([np.broadcast_to(column.blank, shape) for __, column in along])
    return blank.ravel()


class _Batch:
    """The rows of one call. Rows leave `_live` as they fail, so a body never sees a bad row twice."""

    def __init__(self, function: Declaration, inputs: list[Any], size: int, live: Bools) -> None:
        self._function, self._inputs, self._live = function, inputs, live
        self._numbers: dict[int, np.ndarray] = {}
        self._choices: dict[int, tuple[list[Any], np.ndarray]] = {}
        self.results = np.full(size, np.nan, object if function.returns is Returns.TEXT else np.float64)
        self.errors: np.ndarray | None = None

    def add(self, given: _Range, column: Column, shape: tuple[int, ...]) -> None:
        def spread(array: np.ndarray) -> np.ndarray:
            return np.broadcast_to(array, shape).ravel()

        parameter, kind, values = given.parameter, given.kind, column.values
        if column.errors is not None:
            errors = spread(column.errors)
            rows = np.flatnonzero(is_set(errors) & self._live)
            self._fail(rows, errors[rows])
        if parameter.required and not parameter.may_be_blank and column.blank.any():
            self._fail(np.flatnonzero(spread(column.blank) & self._live), _blank_error(parameter))
        if isinstance(kind, Choice):
            places = np.where(np.isnan(values), len(kind.options), values).astype(np.int64)
            self._choices[given.place] = ([*kind.options, parameter.default], spread(places))
            return
        if column.blank.any() and (parameter.default is not None or kind.dtype is np.int64):
            values = np.where(column.blank, parameter.default or 0, values)
        self._numbers[given.place] = spread(values.astype(kind.dtype, copy=False))

    def run(self) -> None:
        for rows, inputs in self._groups():
            compute_rows(functools.partial(self._compute, inputs), rows, self.results, self._fail)
        if self.results.dtype != object:
            self._fail(np.flatnonzero(self._live & ~np.isfinite(self.results)), DomainError(_(TOO_LARGE)))

    def _groups(self) -> Iterator[tuple[np.ndarray, list[Any]]]:
        """The live rows that share their codes, with the inputs for those codes."""
        rows = np.flatnonzero(self._live)
        if not self._choices:
            yield rows, self._inputs
            return
        key = np.zeros(len(rows), np.int64)
        for options, places in self._choices.values():
            key = key * len(options) + places[rows]
        for value in np.unique(key):
            group, inputs = rows[key == value], list(self._inputs)
            for place, (options, places) in self._choices.items():
                inputs[place] = options[places[group[0]]]
            yield group, inputs

    def _compute(self, shared: list[Any], rows: np.ndarray) -> Any:
        inputs = [
            self._numbers[place][rows] if place in self._numbers else _repeated(parameter, value, len(rows))
            for place, (parameter, value) in enumerate(zip(self._function.parameters, shared, strict=True))
        ]
        return self._function.compute(*inputs)

    def _fail(self, rows: np.ndarray, errors: Any) -> None:
        if len(rows):
            if self.errors is None:
                self.errors = np.full(len(self.results), None)
            self.errors[rows] = errors
            self._live[rows] = False


def _repeated(parameter: Parameter, value: object, size: int) -> Any:
    return value.repeat(size) if isinstance(value, np.ndarray) and not isinstance(parameter.kind, Whole) else value
