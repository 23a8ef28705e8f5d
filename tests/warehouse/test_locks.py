import duckdb
import pytest

from ballscrew.errors import InputError
from ballscrew.warehouse.connect import attach


class Refusing:
    def __init__(self, message):
        self.message = message

    def execute(self, query):
        if query.startswith("ATTACH"):
            raise duckdb.IOException(self.message)


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ('Could not set lock on file "a": Conflicting lock is held in b', "another program"),
        (
            'Cannot open file "a": The process cannot access the file because it is being used by another process.',
            "another program",
        ),
        ('Cannot open file "a": Процесс не может получить доступ к файлу', "another program"),
        ('The file "a" exists, but it is not a valid DuckDB database file!', "damaged"),
    ],
)
def test_a_lock_is_told_from_damage_on_any_system(tmp_path, message, cause):
    with pytest.raises(InputError, match=cause):
        attach(Refusing(message), tmp_path / "a", "a", "READ_ONLY", tmp_path / "a")
