"""Frames on a pair of pipes: a tag and a length, then the bytes."""

import os
import selectors
import struct
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain

Frame = tuple[int, bytes | memoryview]

END = -1
FAILURE = -2
PIPE_BYTES = 1 << 20

# Not a struct.Struct, which could not be pickled with the task.
_HEADER = "<iI"
_HEADER_BYTES = 8


def _take_frames(received: bytearray) -> list[tuple[int, bytes]]:
    frames = []
    at = 0
    while at + _HEADER_BYTES <= len(received):
        tag, length = struct.unpack_from(_HEADER, received, at)
        end = at + _HEADER_BYTES + length
        if end > len(received):
            break
        frames.append((tag, bytes(received[at + _HEADER_BYTES : end])))
        at = end
    del received[:at]
    return frames


def exchange(frames: Iterable[Frame], sending: int, receiving: int) -> Iterator[list[tuple[int, bytes]]]:
    """Sends the frames and END, and yields what comes back until the other side closes its pipe.

    Either side may write at any time, so neither pipe is waited on alone. One thread does both, since Spark's iterator
    of batches belongs to the task's thread.
    """
    unsent = chain(frames, [(END, b"")])
    parts: deque[memoryview] = deque()
    received = bytearray()
    os.set_blocking(sending, False)
    with selectors.DefaultSelector() as selector:
        selector.register(sending, selectors.EVENT_WRITE)
        selector.register(receiving, selectors.EVENT_READ)
        while True:
            if any(key.fd == receiving for key, _ in selector.select()):
                chunk = os.read(receiving, PIPE_BYTES)
                if not chunk:
                    return
                received += chunk
                if whole := _take_frames(received):
                    yield whole
            elif parts:
                try:
                    parts[0] = parts[0][os.write(sending, parts[0]) :]
                except BlockingIOError:
                    continue
                except BrokenPipeError:
                    selector.unregister(sending)
                if not parts[0]:
                    parts.popleft()
            elif frame := next(unsent, None):
                tag, content = frame
                parts.extend(memoryview(part) for part in (struct.pack(_HEADER, tag, len(content)), content) if part)
            else:
                selector.unregister(sending)
