"""The functions that run on executors. They only move bytes between Spark's batches and Node."""

from collections.abc import Iterable, Iterator
from itertools import chain

import pyarrow as pa
from pyspark import TaskContext

from sinter_spark._errors import SinterError
from sinter_spark._frames import Frame
from sinter_spark._node import Node

PIECES = "bucket int, partition int, sequence bigint, piece binary"
PROBLEMS = "code string, reason string"


def _arrow_frames(batches: Iterable[pa.RecordBatch]) -> Iterator[Frame]:
    for batch in batches:
        stream = pa.BufferOutputStream()
        with pa.ipc.new_stream(stream, batch.schema) as writer:
            writer.write_batch(batch)
        yield 0, memoryview(stream.getvalue())


def _piece_frames(batches: Iterable[pa.RecordBatch]) -> Iterator[Frame]:
    for batch in batches:
        columns = batch.to_pydict()
        yield from zip(columns["bucket"], columns["piece"], strict=True)


def _partition() -> int:
    context = TaskContext.get()
    assert context is not None
    return context.partitionId()


def _piece_batches(answers: Iterable[list[tuple[int, bytes]]]) -> Iterator[pa.RecordBatch]:
    sent = 0
    for frames in answers:
        yield pa.RecordBatch.from_pydict(
            {
                "bucket": pa.array([tag for tag, _ in frames], pa.int32()),
                "partition": pa.array([_partition()] * len(frames), pa.int32()),
                "sequence": pa.array(range(sent, sent + len(frames)), pa.int64()),
                "piece": pa.array([content for _, content in frames], pa.binary()),
            }
        )
        sent += len(frames)


def rows_to_pieces(
    node: Node, buckets: int, flush_bytes: int, batches: Iterable[pa.RecordBatch]
) -> Iterator[pa.RecordBatch]:
    task = {"stage": "partial", "partition": _partition(), "buckets": buckets, "flushBytes": flush_bytes}
    return _piece_batches(node.run(task, _arrow_frames(batches)))


def _run_on_pieces(node: Node, stage: str, batches: Iterable[pa.RecordBatch]) -> Iterator[list[tuple[int, bytes]]]:
    """Starts no Node for an empty partition, of which a shuffle of few groups has many."""
    frames = _piece_frames(batches)
    if first := next(frames, None):
        yield from node.run({"stage": stage}, chain([first], frames))


def pieces_to_pieces(node: Node, stage: str, batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    return _piece_batches(_run_on_pieces(node, stage, batches))


def pieces_to_rows(node: Node, stage: str, batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    for frames in _run_on_pieces(node, stage, batches):
        for _, content in frames:
            yield from pa.ipc.open_stream(content)


def probe(node: Node, batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    """Gives a row, and does not raise, if Node cannot load the module here: a retry would not help."""
    list(batches)
    try:
        list(node.run({"stage": "describe"}))
    except SinterError as error:
        if error.code == "NODE_FAILED":
            raise
        yield pa.RecordBatch.from_pydict({"code": [error.code], "reason": [error.reason]})
