import signal
import socket
import time
from importlib.util import find_spec

import httpx

ASSETS = "{ assetNodes { assetKey { path } } }"
RUNS = "{ runsOrError { ... on Runs { results { jobName status } } } }"


def test_the_ui_loads_the_assets_and_its_sensor_builds_the_database(workspace, require):
    require(find_spec("dagster_webserver"), "the ui extra")
    (workspace.catalogs / "bolt.csv").unlink()
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]

    def ask(query):
        url = f"http://127.0.0.1:{port}/graphql"
        return httpx.post(url, json={"query": query}, trust_env=False, timeout=120).json()["data"]

    log = workspace.root / "ui.log"
    in_background = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_IGN)}
    with (
        log.open("w") as file,
        workspace.start("ui", "--port", port, stdout=file, stderr=file, **in_background) as server,
    ):
        try:
            deadline = time.monotonic() + 400
            while not workspace.database.exists():
                assert server.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.5)
            names = {node["assetKey"]["path"][0] for node in ask(ASSETS)["assetNodes"]}
            runs = ask(RUNS)["runsOrError"]["results"]
        finally:
            server.terminate()
            try:
                server.wait(120)
            finally:
                server.kill()
    assert names > {"raw_catalog", "catalog_grids", "staged_catalog", "ball_screws", "database"}
    assert {"jobName": "stage_catalog", "status": "SUCCESS"} in runs
    assert workspace.rows() == {"acme": 8}
    assert not list(workspace.out.glob("dagster/**/event.log")), "Dagster collected telemetry"
