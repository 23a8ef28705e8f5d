import os
import time

import dagster as dg
import pytest

from ballscrew.assets import CHECK_CATALOG, CHECK_DATABASE, PUBLISH, STAGE
from ballscrew.assets.definitions import defs, with_sensor
from ballscrew.assets.jobs import make_definitions
from ballscrew.curate.review import Request, decide
from ballscrew.read.grid import ReadOptions
from ballscrew.refresh import steps
from ballscrew.refresh.settings import Settings
from ballscrew_checks.kinds import KINDS
from tests.refresh.workspace import CATALOG

SLIPPED = CATALOG.replace("13530", "1353000000")


@pytest.fixture
def instance():
    with dg.instance_for_test() as instance:
        yield instance


@pytest.fixture
def run(workspace, instance):
    def run(job_name, partition=None):
        instance.add_dynamic_partitions("catalogs", [partition] if partition else [])
        job = make_definitions(workspace.settings).resolve_job_def(job_name)
        return job.execute_in_process(instance=instance, partition_key=partition, raise_on_error=False)

    return run


@pytest.fixture
def tick(workspace, instance, monkeypatch):
    """Evaluates the sensor once, and returns the runs that it asks for and the partitions that it removes."""
    definitions = with_sensor(workspace.settings)
    monkeypatch.setattr("ballscrew.assets.sensor._SETTLE_S", 900)
    cursor = None

    def tick(*, settled=True):
        nonlocal cursor
        for path in workspace.catalogs.iterdir():
            if settled and time.time() - path.stat().st_mtime < 1000:
                os.utime(path, (0, 0))
        options = {"definitions": definitions, "instance_ref": instance.get_ref()}
        with dg.build_sensor_context(cursor=cursor, **options) as context:
            result = definitions.resolve_sensor_def("catalog_folder").evaluate_tick(context)
        cursor = result.cursor
        for each in result.dynamic_partitions_requests:
            if isinstance(each, dg.AddDynamicPartitionsRequest):
                instance.add_dynamic_partitions("catalogs", each.partition_keys)
        removals = [
            each for each in result.dynamic_partitions_requests if isinstance(each, dg.DeleteDynamicPartitionsRequest)
        ]
        runs = [
            each.partition_key
            if each.job_name == STAGE
            else " ".join(filter(None, (each.job_name, each.partition_key)))
            for each in result.run_requests
        ]
        return runs + [f"-{key}" for each in removals for key in each.partition_keys]

    return tick


def failed_checks(result):
    return {
        check.check_name: [record.data for record in check.metadata["failing_rows"].records]
        for check in result.get_asset_check_evaluations()
        if not check.passed
    }


def test_the_graph_shows_the_stages():
    dg.Definitions.validate_loadable(defs)
    parents = {
        spec.key.to_user_string(): {each.asset_key.to_user_string() for each in spec.deps}
        for spec in defs.resolve_all_asset_specs()
    }
    stages = ["raw_catalog", "catalog_grids", "catalog_rows", "catalog_findings", "staged_catalog"]
    assert [parents[name] for name in stages] == [set(), *({name} for name in stages[:-1])]
    assert parents["ball_screws"] == parents["linear_guides"] == {"staged_catalog", "review_decisions"}
    assert parents["database"] > set(KINDS)


def test_the_definitions_merge_into_a_deployment_with_its_own_executor_and_resources(workspace, instance):
    @dg.asset(deps=["ball_screws"])
    def price_list():
        return 1

    theirs = dg.Definitions(
        assets=[price_list],
        executor=dg.multiprocess_executor,
        resources={"settings": "theirs", "io_manager": dg.mem_io_manager},
    )
    merged = dg.Definitions.merge(theirs, with_sensor(workspace.settings))
    dg.Definitions.validate_loadable(merged)
    instance.add_dynamic_partitions("catalogs", ["acme"])
    assert merged.resolve_job_def(STAGE).execute_in_process(instance=instance, partition_key="acme").success


def shown(result):
    return {
        event.asset_key.to_user_string(): event.materialization for event in result.get_asset_materialization_events()
    }


def test_assets_carry_counts_schemas_previews_and_versions(run):
    made = shown(run(STAGE, "acme")) | shown(run(PUBLISH))
    for name, count in {"catalog_grids": 1, "catalog_rows": 8, "ball_screws": 8}.items():
        metadata, tags = made[name].metadata, made[name].tags
        assert metadata["dagster/row_count"].value == count
        assert metadata["dagster/column_schema"].schema.columns and metadata["preview"].records
        assert tags["dagster/data_version_is_user_provided"] and len(tags["dagster/code_version"]) == 20
    assert made["catalog_rows"].metadata["preview"].records[0].data["model"] == "SFU1605-4"
    assert made["raw_catalog"].partition == "acme"


def test_a_data_version_changes_only_where_the_data_does(workspace, run):
    def versions():
        made = shown(run(STAGE, "acme")) | shown(run(PUBLISH))
        return {name: each.tags["dagster/data_version"] for name, each in made.items()}

    before = versions()
    assert versions() == before
    workspace.write("acme.toml", 'vendor = "Acme Works"')
    changed = {name for name, version in versions().items() if version != before[name]}
    assert changed >= {"raw_catalog", "catalog_rows", "ball_screws", "database"}
    assert not changed & {"catalog_grids", "linear_guides", "review_decisions"}


def test_one_stage_can_be_materialized_alone(workspace, instance, monkeypatch):
    instance.add_dynamic_partitions("catalogs", ["acme"])
    assets = list(make_definitions(workspace.settings).assets)
    for name, done in (("catalog_grids", "read_file"), ("catalog_rows", "extract_catalog"), ("catalog_findings", None)):
        assert list(shown(dg.materialize(assets, instance=instance, partition_key="acme", selection=[name]))) == [name]
        if done:
            monkeypatch.delattr(steps, done)


def test_checks_turn_green_once_the_flags_are_decided(workspace, run, tick):
    workspace.write("acme.csv", SLIPPED)
    tick(), tick()
    assert failed_checks(run(STAGE, "acme")) and run(STAGE, "bolt").success and failed_checks(run(PUBLISH))
    assert tick() == []
    flags = workspace.query("SELECT flag_id FROM flags WHERE status = 'open'")
    decide(workspace.out, [Request(flag_id, "accept", "Checked.", "qa-1") for (flag_id,) in flags])
    assert tick() == [f"{CHECK_CATALOG} acme", CHECK_DATABASE]
    for result in (run(CHECK_CATALOG, "acme"), run(CHECK_DATABASE)):
        assert result.get_asset_check_evaluations() and not failed_checks(result)
    assert workspace.query("SELECT count(*) FROM builds") == [(1,)]
    assert failed_checks(run(STAGE, "acme")) == {}


def test_settings_reach_the_processes_that_dagster_starts(tmp_path):
    settings = Settings(tmp_path / "in", tmp_path / "out", ReadOptions(verify=True), scheduler="tcp://127.0.0.1:1")
    assert Settings.from_environment(settings.as_environment()) == settings


def test_checks_show_their_failing_rows_whether_read_or_cached(workspace, run, monkeypatch):
    workspace.write("acme.csv", SLIPPED)
    read = run(STAGE, "acme")
    assert read.success
    assert {check.partition for check in read.get_asset_check_evaluations()} == {"acme"}
    rows = [row for rows in failed_checks(read).values() for row in rows]
    assert {(row["model"], row["field"], row["source_line"]) for row in rows} == {("SFU1605-4", "dynamic_load_n", 2)}
    monkeypatch.delattr(steps, "extract_catalog")
    assert failed_checks(run(STAGE, "acme")) == failed_checks(read)


def test_an_unreadable_catalog_fails_its_partition_and_a_check_of_the_database(workspace, run):
    workspace.write("acme.csv", "")
    assert not run(STAGE, "acme").success
    assert failed_checks(run(STAGE, "bolt")) == {}
    (row,) = failed_checks(run(PUBLISH))["catalogs_current"]
    assert (row["catalog_id"], row["reason"]) == ("acme", "acme.csv: is empty")
    assert workspace.rows() == {"bolt": 8}


def test_the_sensor_asks_for_what_changed_and_then_publishes(workspace, tick):
    assert [tick(), tick(), tick()] == [["acme", "bolt"], [PUBLISH], []]
    workspace.write("bolt.toml", 'vendor = "Bolt"')
    workspace.write("cogs.csv")
    assert [tick(), tick(), tick()] == [["bolt", "cogs"], [PUBLISH], []]
    workspace.write("acme.csv", CATALOG.replace("13530", "13531"))
    (workspace.catalogs / "cogs.csv").unlink()
    assert [tick(), tick(), tick()] == [["acme", "-cogs"], [PUBLISH], []]


def test_the_sensor_waits_for_a_copy_and_for_runs(workspace, tick, instance):
    assert tick(settled=False) == []
    assert tick() == ["acme", "bolt"]
    running = instance.add_run(dg.DagsterRun(STAGE, status=dg.DagsterRunStatus.STARTED))
    assert tick() == []
    instance.report_run_failed(running)
    assert tick() == [PUBLISH]


def test_the_sensor_leaves_the_database_alone_when_the_folder_empties(workspace, tick):
    tick(), tick()
    for path in workspace.catalogs.iterdir():
        path.unlink()
    assert [tick(), tick()] == [[], []]


def test_the_sensor_publishes_only_decisions_that_came_from_outside(workspace, tick, run):
    workspace.write("acme.csv", SLIPPED)
    tick(), tick(), workspace.refresh()
    [(flag_id,)] = workspace.query("SELECT flag_id FROM flags WHERE severity = 'error'")
    decide(workspace.out, [Request(flag_id, "exclude", "Checked.", "qa-1")])
    assert tick() == [f"{CHECK_CATALOG} acme"] and run(CHECK_CATALOG, "acme").success
    (workspace.out / "decisions.jsonl").write_text("")
    assert [tick(), tick()] == [[PUBLISH], []]
