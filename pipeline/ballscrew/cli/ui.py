import os
import signal
import socket
import sys
from importlib.util import find_spec
from pathlib import Path

import click

from ballscrew.cli.output import say
from ballscrew.cli.workspace import make_settings, workspace_options
from ballscrew.read.grid import ReadOptions

_HOST = "127.0.0.1"


@click.command(short_help="Open the Dagster UI, and rebuild on every change.")
@workspace_options
@click.option("--port", type=click.IntRange(1, 65535), default=3000, show_default=True)
def command(catalogs: Path | None, out: Path, recursive: bool, verify: bool, scheduler: str | None, port: int) -> None:
    """Open the assets in the Dagster UI, and rebuild whenever the catalog folder changes."""
    from ballscrew.assets.instance import make_home

    if not find_spec("dagster_webserver"):
        raise click.ClickException('the Dagster UI needs the ui extra: pip install -c constraints.txt ".[ui]"')
    settings = make_settings(catalogs, out, ReadOptions(verify=verify), scheduler, recursive)
    try:
        socket.create_server((_HOST, port)).close()
    except OSError as error:
        raise click.ClickException(f"port {port} is not free; choose another with --port") from error
    home = make_home(settings.out)
    if settings.scheduler:
        from ballscrew.assets.cluster import check_workers

        check_workers(settings)
    os.environ.update(settings.as_environment(), DAGSTER_HOME=str(home), DAGSTER_DISABLE_TELEMETRY="1")
    # Dagster loads a .env file and modules from its working folder.
    os.chdir(home)
    say(f"Starting the Dagster UI at http://{_HOST}:{port}, watching {settings.catalogs}. Ctrl-C stops it.")
    arguments = ["dev", "-m", "ballscrew.assets.definitions", "--host", _HOST, "--port", str(port)]
    # Dagster treats SIGTERM as it finds SIGINT treated, and a shell's background jobs ignore that.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os.execv(sys.executable, [sys.executable, "-W", "ignore", "-m", "dagster", *arguments, "--log-level", "warning"])
