from importlib.util import find_spec

import pytest

from ballscrew.assets.cluster import check_workers
from ballscrew.errors import InputError
from ballscrew.refresh.settings import Settings
from tests.refresh.workspace import CATALOG, Workspace


@pytest.fixture(scope="module")
def client(require):
    require(find_spec("dagster_dask"), "the dask extra")
    from distributed import Client, LocalCluster

    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster,
        Client(cluster) as client,
    ):
        yield client


def test_a_cluster_gives_the_same_tables_as_one_machine(client, tmp_path):
    local, remote = Workspace(tmp_path / "local"), Workspace(tmp_path / "remote")
    for workspace in (local, remote):
        workspace.write("acme.csv")
        workspace.write("bolt.csv", CATALOG.replace("13530", "1353000000"))
        workspace.write("cogs.csv", "")
    local.refresh()
    result = remote.build("--scheduler", client.scheduler.address)
    assert result.returncode == 1
    assert result.stderr.endswith("error: cogs.csv: is empty (it is left out)\n"), result.stderr
    assert remote.tables() == local.tables()
    assert remote.leftovers() == []
    tasks = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert sum(tasks.values()) == 4


def test_workers_with_other_code_are_refused(client, workspace, monkeypatch):
    monkeypatch.setattr("ballscrew.assets.cluster.code_key", lambda _: "another release")
    with pytest.raises(InputError, match="runs other code"):
        check_workers(Settings(workspace.catalogs, workspace.out, scheduler=client.scheduler.address))


def test_workers_that_do_not_see_the_folders_are_refused(client, workspace):
    with pytest.raises(InputError, match="does not see"):
        check_workers(Settings(workspace.root / "unmounted", workspace.out, scheduler=client.scheduler.address))
