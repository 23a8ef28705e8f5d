"""Dagster's own event log, in the same files, with its connections held open for the length of a run.

Dagster makes a new engine for every statement, which costs a build a second for each catalog. It has no public way to
change that.
"""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

import sqlalchemy
from dagster._core.storage.event_log import SqliteEventLogStorage
from sqlalchemy.engine import Connection, Engine

_BUSY_S = 60
_INDEX = "index"


class HeldEventLog(SqliteEventLogStorage):
    _engines: dict[str, Engine] | None = None
    """By shard. None between runs, since an open connection must not be forked."""

    @classmethod
    def from_config_value(cls, inst_data: Any, config_value: Any) -> "HeldEventLog":
        return cls(inst_data=inst_data, **config_value)

    @contextmanager
    def held_open(self) -> Iterator[None]:
        self._engines = {}
        try:
            yield
        finally:
            for engine in self._engines.values():
                engine.dispose()
            self._engines = None

    def run_connection(self, run_id: str | None = None) -> Any:
        return self._held(str(run_id), super().run_connection(run_id))

    def index_connection(self) -> AbstractContextManager[Connection]:
        return self._held(_INDEX, super().index_connection())

    def _held(self, shard: str, usual: AbstractContextManager[Connection]) -> AbstractContextManager[Connection]:
        if self._engines is None:
            return usual
        if shard not in self._engines:
            # The usual way makes the shard's tables.
            with usual as connection:
                address = connection.engine.url
            self._engines[shard] = sqlalchemy.create_engine(address, connect_args={"timeout": _BUSY_S})
            sqlalchemy.event.listen(self._engines[shard], "connect", _sync_on_close)
        return self._engines[shard].begin()


def _sync_on_close(connection: Any, _: object) -> None:
    """With a write-ahead log, a power cut may then lose the last events but cannot damage the file."""
    connection.execute("PRAGMA synchronous = NORMAL")
