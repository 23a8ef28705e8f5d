"""What `ballscrew build` leaves in the run history that `ballscrew ui` opens."""

import dagster as dg

from ballscrew.assets import CHECK_CATALOG, CHECK_DATABASE, PUBLISH, STAGE
from ballscrew.assets.guard import BY_BUILD
from ballscrew.curate.review import Request, decide
from tests.refresh.workspace import CATALOG


def history(workspace):
    return dg.DagsterInstance.from_config(str(workspace.out / "dagster"))


def runs(workspace):
    with history(workspace) as instance:
        found = reversed(instance.get_runs())
        return [(run.job_name, run.tags.get("dagster/partition"), run.status.value) for run in found]


def test_a_build_is_its_runs_and_a_review_is_followed_by_its_checks(workspace):
    workspace.write("acme.csv", CATALOG.replace("13530", "1353000000"))
    assert workspace.build("--workers", 1).returncode == 0
    first = [(STAGE, "acme", "SUCCESS"), (STAGE, "bolt", "SUCCESS"), (PUBLISH, None, "SUCCESS")]
    assert runs(workspace) == first
    with history(workspace) as instance:
        assert instance.get_materialized_partitions(dg.AssetKey("raw_catalog")) == {"acme", "bolt"}
    assert workspace.build().returncode == 0 and runs(workspace) == first

    flags = workspace.query("SELECT flag_id FROM flags WHERE status = 'open'")
    decide(workspace.out, [Request(flag_id, "accept", "Checked.", "qa-1") for (flag_id,) in flags])
    with history(workspace) as instance:
        instance.add_run(dg.DagsterRun("killed", status=dg.DagsterRunStatus.STARTED, tags=BY_BUILD))
    assert workspace.build().returncode == 0
    assert runs(workspace)[4:] == [(CHECK_CATALOG, "acme", "SUCCESS"), (CHECK_DATABASE, None, "SUCCESS")]

    (workspace.catalogs / "bolt.csv").unlink()
    assert workspace.build().returncode == 0
    assert runs(workspace)[3] == ("killed", None, "FAILURE") and runs(workspace)[-1][0] == PUBLISH
    with history(workspace) as instance:
        assert instance.get_dynamic_partitions("catalogs") == ["acme"]


def test_a_damaged_history_does_not_hold_the_data_back(workspace):
    (workspace.out / "dagster/history").mkdir(parents=True)
    (workspace.out / "dagster/history/runs.db").write_bytes(b"no database" * 500)
    result = workspace.build()
    assert result.returncode == 0 and "Traceback" not in result.stderr
    assert "the run history cannot be written" in result.stderr
    assert workspace.rows() == {"acme": 8, "bolt": 8}
