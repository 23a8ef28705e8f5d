import shutil

import pytest

from tests.web.chromium import browser, page
from tests.web.desk import CHINESE, FLAGS, RUSSIAN, Desk

__all__ = ["browser", "page"]


@pytest.fixture(scope="session")
def reading_desk(tmp_path_factory):
    """Two editions of one vendor, with four open flags. Shared, so not for tests that decide."""
    desk = Desk(tmp_path_factory.mktemp("desk"))
    desk.write("zh.txt", CHINESE)
    desk.write("ru.csv", RUSSIAN)
    desk.build(zh=FLAGS.values())
    return desk


@pytest.fixture
def desk(reading_desk, tmp_path):
    shutil.copytree(reading_desk.root, tmp_path, dirs_exist_ok=True)
    return Desk(tmp_path)


@pytest.fixture
def empty_desk(tmp_path):
    return Desk(tmp_path)
