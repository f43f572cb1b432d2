"""A Parquet file as a source of columns, through Arrow."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from numpy.typing import NDArray

from centmon._columns import ROWS_AT_A_TIME, Chunks, Leaf, Source
from centmon._native import InputError


def _is_number(kind: Any) -> bool:
    tests = (pa.types.is_integer, pa.types.is_floating, pa.types.is_boolean, pa.types.is_decimal)
    return pa.types.is_null(kind) or any(test(kind) for test in tests)


def _leaves(fields: Any, above: tuple[str, ...]) -> Iterator[Leaf]:
    for field in fields:
        path, kind = (*above, field.name), field.type
        if pa.types.is_struct(kind):
            yield from _leaves(kind, path)
            continue
        plain = _is_number(kind.value_type if pa.types.is_dictionary(kind) else kind)
        fixed = pa.types.is_fixed_size_list(kind) and _is_number(kind.value_type)
        flaw = "" if plain else f"has the type {kind}"
        yield Leaf(
            ".".join(path), path, flaw, kind.list_size if fixed else 0, handle=".".join(path)
        )


def _values(batch: Any, leaf: Leaf) -> NDArray[Any]:
    column = batch.column(leaf.path[0])
    for member in leaf.path[1:]:
        column = pc.struct_field(column, [member])
    if leaf.index is not None:
        column = pc.list_element(column, leaf.index)
    if pa.types.is_dictionary(column.type):
        column = column.dictionary_decode()
    if not (pa.types.is_integer(column.type) or pa.types.is_floating(column.type)):
        column = column.cast(pa.float64())
    values: NDArray[Any] = column.to_numpy(zero_copy_only=False)  # A null becomes NaN.
    return values


@contextmanager
def opened(path: str, name: str) -> Iterator[Source]:
    if name:
        raise InputError(f"{path}: a Parquet file has one table; leave out :{name}")
    # Opened here, so that Arrow does not take it for a URL.
    with open(path, "rb") as stored:
        file = pq.ParquetFile(stored, page_checksum_verification=True)

        def chunks(leaves: Sequence[Leaf]) -> Chunks:
            columns = sorted({leaf.handle for leaf in leaves})
            for batch in file.iter_batches(ROWS_AT_A_TIME, columns=columns, use_threads=False):
                yield [_values(batch, leaf) for leaf in leaves]

        yield Source(list(_leaves(file.schema_arrow, ())), chunks)
