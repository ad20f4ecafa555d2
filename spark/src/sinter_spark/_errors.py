import re

_IN_TRACEBACK = re.compile(r"^[\w.]*SinterError: \[([\w.]+)\] (.*(?:\n(?!\s*at |\n).+)*)", re.MULTILINE)


class SinterError(Exception):
    """A refusal, or a failure of the query. `code` is Spark's error class where Spark has one."""

    def __init__(self, code: str, reason: str) -> None:
        super().__init__(code, reason)
        self.code = code
        self.reason = reason

    def __str__(self) -> str:
        return f"[{self.code}] {self.reason}"

    @staticmethod
    def find(error: BaseException) -> "SinterError | None":
        """The sinter error behind one from an action. Spark brings a task's exception to the driver only as text."""
        if isinstance(error, SinterError):
            return error
        found = _IN_TRACEBACK.search(str(error))
        return SinterError(found[1], found[2]) if found else None
