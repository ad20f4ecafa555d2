"""One Node process for one task of a bundle."""

import json
import os
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from typing import IO

from sinter_spark._errors import SinterError
from sinter_spark._frames import END, FAILURE, PIPE_BYTES, Frame, exchange

# Every version up to this one must go on working.
PROTOCOL = 1

_LOG_TAIL_BYTES = 2000

# The module comes on standard input, so nothing is left on the executor's disk.
_LAUNCHER = r"""
const [task, pipes, newest] = JSON.parse(process.argv[1]);
const refuse = (status, detail) => { require("fs").writeSync(2, detail); process.exit(status); };
if (parseInt(process.versions.node) < 20) refuse(90, process.version);
const source = require("fs").readFileSync(0, "utf8") + "\n//# sourceURL=plan.mjs";
import("data:text/javascript;base64," + Buffer.from(source).toString("base64")).then(({ cluster }) => {
  if (!cluster) refuse(91, "it has no export named cluster");
  if (cluster.protocol > newest) refuse(92, String(cluster.protocol));
  cluster.serve(task, pipes, require);
}, (error) => refuse(91, String(error).replace(/data:text\S*/g, "plan.mjs").slice(0, 300)));
"""

_REFUSALS = {
    90: ("NODE_NOT_FOUND", "sinter needs Node 20 or later, but this is {}."),
    91: ("INVALID_MODULE", "The module must come from `sinter compile --bundle`, and this one does not ({})."),
    92: ("UNSUPPORTED_PROTOCOL", "The module speaks version {} of the cluster protocol. Upgrade sinter-spark."),
}


def _pipe(stack: ExitStack) -> tuple[IO[bytes], IO[bytes]]:
    reading, writing = os.pipe()
    if sys.platform == "linux":
        import fcntl

        # A pipe that holds a whole batch lets Python fetch the next one while Node works.
        with suppress(OSError):
            fcntl.fcntl(writing, fcntl.F_SETPIPE_SZ, PIPE_BYTES)
    return stack.enter_context(open(reading, "rb", 0)), stack.enter_context(open(writing, "wb", 0))


def _early_exit(status: int, log: IO[bytes]) -> SinterError:
    log.seek(max(log.seek(0, os.SEEK_END) - _LOG_TAIL_BYTES, 0))
    tail = log.read().decode(errors="replace").strip()
    if status in _REFUSALS:
        code, reason = _REFUSALS[status]
        return SinterError(code, reason.format(tail))
    ending = f"was killed by signal {-status}" if status < 0 else f"exited with status {status}"
    return SinterError("NODE_FAILED", f"Node {ending} before it finished its task. {tail}".strip())


@dataclass(frozen=True)
class Node:
    """A Node command, and the bundle that it runs."""

    command: str
    module: bytes

    def run(self, task: Mapping[str, object], frames: Iterable[Frame] = ()) -> Iterator[list[tuple[int, bytes]]]:
        """Yields the task's frames as they come. Raises unless it reaches its end. The process never outlives this."""
        with ExitStack() as stack:
            log = stack.enter_context(tempfile.TemporaryFile())
            their_input, sending = _pipe(stack)
            receiving, their_output = _pipe(stack)
            # Closes however this process ends, and Node then stops itself.
            lifeline, _held = (stack.enter_context(open(end, "rb", 0)) for end in os.pipe())
            process = self._start(task, {"input": their_input, "output": their_output, "lifeline": lifeline}, log)
            stack.callback(process.wait)
            stack.callback(process.kill)
            for answers in exchange(frames, sending.fileno(), receiving.fileno()):
                tag, content = answers[-1]
                if tag == FAILURE:
                    failure = json.loads(content)
                    raise SinterError(failure["code"], failure["message"])
                if whole := answers[:-1] if tag == END else answers:
                    yield whole
                if tag == END:
                    return
            raise _early_exit(process.wait(), log)

    def _start(
        self, task: Mapping[str, object], pipes: Mapping[str, IO[bytes]], log: IO[bytes]
    ) -> subprocess.Popen[bytes]:
        descriptors = {name: pipe.fileno() for name, pipe in pipes.items()}
        command = [self.command, "-e", _LAUNCHER, json.dumps([task, descriptors, PROTOCOL])]
        with tempfile.TemporaryFile() as module:
            module.write(self.module)
            module.seek(0)
            try:
                return subprocess.Popen(command, stdin=module, stdout=log, stderr=log, pass_fds=[*descriptors.values()])
            except (FileNotFoundError, NotADirectoryError, PermissionError) as error:
                raise SinterError(
                    "NODE_NOT_FOUND",
                    f"Cannot run {self.command!r} on {socket.gethostname()} ({error.strerror}). Install Node 20 or "
                    "later, or give its path as node= for the executors and driver_node= for the driver.",
                ) from None
            finally:
                for pipe in pipes.values():
                    pipe.close()
