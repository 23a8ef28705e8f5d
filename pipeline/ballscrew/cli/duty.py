"""`ballscrew duty`: a duty file to start from."""

from pathlib import Path

import click

from ballscrew.cli.output import say


@click.command("duty")
@click.argument("file", required=False, type=click.Path(dir_okay=False, path_type=Path))
@click.option("--spectrum", is_flag=True, help="A template for a load spectrum, not a motion cycle.")
@click.option("--moves", is_flag=True, help="A template for a list of moves.")
@click.option("--example", metavar="NAME", help="A finished example: drill, gantry, lift, mill or ramp.")
def command(file: Path | None, spectrum: bool, moves: bool, example: str | None) -> None:
    """Write a commented duty template to FILE, or print it."""
    from ballscrew.sizing.duty_keys import examples, template

    if bool(example) + spectrum + moves > 1:
        raise click.UsageError("Give one of --spectrum, --moves and --example, not both.")
    if example and example not in examples():
        raise click.BadParameter(f"choose from {', '.join(examples())}.", param_hint="--example")
    text = examples()[example] if example else template(spectrum=spectrum, moves=moves)
    if file is None:
        click.echo(text, nl=False)
        return
    with file.open("x", encoding="utf-8") as new_file:
        new_file.write(text)
    say(f"Wrote {file}. Edit it, then run `ballscrew size {file}`.")
