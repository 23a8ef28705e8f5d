"""`ballscrew serve`."""

import contextlib
import socket
from pathlib import Path

import click

from ballscrew.cli.output import say
from ballscrew.errors import InputError
from ballscrew.refresh.settings import DEFAULT_OUT

_SHORTEST_TOKEN = 16
_MAKE_A_TOKEN = 'python -c "import secrets; print(secrets.token_urlsafe())"'


@click.command()
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default=DEFAULT_OUT,
    show_default=True,
    help="The folder with the database and the decisions.",
)
@click.option(
    "--catalogs",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="The folder of catalogs, if it has moved since the build.",
)
@click.option(
    "--host", default="127.0.0.1", show_default=True, help="The address to bind. Any but loopback needs a token."
)
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 takes a free one.")
@click.option("--token", envvar="BALLSCREW_TOKEN", show_envvar=True, help="The secret that every visitor must give.")
@click.option(
    "--allow-host", "names", metavar="NAME", multiple=True, help="A host name to answer to. Needs a token. Repeatable."
)
def command(out: Path, catalogs: Path | None, host: str, port: int, token: str | None, names: tuple[str, ...]) -> None:
    """Serve the review and sizing pages."""
    from ballscrew.web.guards import Access, is_loopback

    if not token and (names or not is_loopback(host)):
        raise click.UsageError(f"Serving other machines needs --token or BALLSCREW_TOKEN. Make one: {_MAKE_A_TOKEN}")
    if token and len(token) < _SHORTEST_TOKEN:
        raise click.UsageError(f"A token has at least {_SHORTEST_TOKEN} characters. Make one: {_MAKE_A_TOKEN}")

    import uvicorn

    from ballscrew.refresh.withdrawing import sync
    from ballscrew.warehouse.connect import keep_spare_connections
    from ballscrew.web.app import create_app

    sync(out, catalogs)
    keep_spare_connections()
    app = create_app(out, catalogs, Access(token or None, (host, *names)))
    with _listen(host, port) as listener:
        address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/"
        say(f"Serving {out} at {address}{'?token=<your token>' if token else ''} (Ctrl-C stops it)")
        # No access log: the first address that a visitor opens holds the token.
        config = uvicorn.Config(app, log_level="warning", access_log=False, server_header=False, ws="none")
        with contextlib.suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (")[0].lower()
        raise InputError(f"{host}:{port}", f"{cause}; choose another --port or --host") from error
    # Accepted sockets inherit this. Without it a reply's body waits 40 ms for its headers to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
