"""The assets that join every catalog. One op makes them all, since they are written in one transaction."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import dagster as dg
from duckdb import DuckDBPyConnection as Connection

from ballscrew.assets.catalog import STAGED
from ballscrew.assets.guard import writing
from ballscrew.assets.metadata import GROUP, PREVIEW_ROWS, Metadata, check_result, describe_table
from ballscrew.curate.decision_log import DECISIONS_NAME, read_decisions
from ballscrew.refresh.folder import Source
from ballscrew.refresh.keys import digest
from ballscrew.refresh.publish import Published
from ballscrew.refresh.release import release
from ballscrew.refresh.settings import Settings
from ballscrew.refresh.verdicts import COVERAGE, DATABASE_CHECKS, failing_in_database
from ballscrew.warehouse import census, tables
from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.draft import code_digest
from ballscrew.warehouse.records import fetch
from ballscrew_checks.kinds import KINDS

DATABASE = "database"
_DECISIONS = "review_decisions"
_CURATED = {table.name: table for table in map(tables.product_table, KINDS.values())} | {"review_flags": tables.FLAGS}
_DECISION_COLUMNS = ("decision_id", "action", "catalog_id", "model", "field", "reason")


def make_database_assets(settings: Settings, listed: Sequence[Source] = ()) -> dg.AssetsDefinition:
    usual: dict[str, Any] = {"group_name": GROUP, "skippable": True}
    curated: dict[str, Any] = usual | {"kinds": {"duckdb"}, "code_version": code_digest()[:20]}
    specs = [
        dg.AssetSpec(_DECISIONS, description=f"What reviewers have decided and taught: {DECISIONS_NAME}.", **usual),
        *(
            dg.AssetSpec(name, deps=[STAGED, _DECISIONS], description=table.description, **curated)
            for name, table in _CURATED.items()
        ),
        dg.AssetSpec(DATABASE, deps=list(_CURATED), description="The DuckDB file, swapped in whole.", **curated),
    ]
    checks = [dg.AssetCheckSpec(name, asset=DATABASE, description=text) for name, (text, _) in DATABASE_CHECKS.items()]

    @dg.multi_asset(specs=specs, check_specs=checks, can_subset=True)
    def publish_catalogs(context: dg.AssetExecutionContext) -> Iterator[Any]:
        wanted = {key.to_user_string() for key in context.selected_asset_keys}
        with writing(context, settings):
            if _DECISIONS in wanted:
                yield _decisions(settings)
            published = release(settings, listed) if wanted - {_DECISIONS} else None
            if published or context.selected_asset_check_keys:
                with connect(settings.out / tables.DATABASE_NAME) as con:
                    if published:
                        yield from (
                            each for each in _published(con, published) if each.asset_key in context.selected_asset_keys
                        )
                    failing = failing_in_database(con, settings.out) if context.selected_asset_check_keys else {}
                    totals = {COVERAGE: _coverage(con)}
                for key in sorted(context.selected_asset_check_keys):
                    yield check_result(key, failing[key.name], totals.get(key.name))

    return publish_catalogs


def _coverage(con: Connection) -> Metadata:
    [counts] = fetch(con, census.TOTALS)
    nouns = (noun for noun in ("codes", "figures") if counts[f"{noun}_printed"])
    return counts | {f"share_of_{noun}": counts[f"{noun}_read"] / counts[f"{noun}_printed"] for noun in nouns}


def _decisions(settings: Settings) -> dg.MaterializeResult:
    decisions = read_decisions(settings.out)
    latest = [dict(each) | {"decision_id": each.id} for each in decisions[-PREVIEW_ROWS:]]
    fields = [field for field in tables.DECISIONS.fields if field.name in _DECISION_COLUMNS]
    shown = describe_table(fields, len(decisions), latest, partial=False)
    counts = Counter(str(each.action) for each in decisions)
    return _result(_DECISIONS, digest([each.line for each in decisions]), shown | counts)


def _published(con: Connection, published: Published) -> Iterator[dg.MaterializeResult]:
    versions = []
    for name, table in _CURATED.items():
        [(count, content)] = con.execute(f"SELECT count(*), sum(hash(t)) FROM {table.name} AS t").fetchall()
        first = fetch(con, f"FROM {table.name} LIMIT {PREVIEW_ROWS}") if count else []
        versions.append(digest(count, content))
        yield _result(name, versions[-1], describe_table(table.fields, count, first, partial=False))
    metadata: Metadata = {
        "path": dg.MetadataValue.path(published.database),
        "build_id": published.build_id,
        "changes": dict(published.changes),
        "open_flags": dict(published.open_flags),
        "notices": dg.MetadataValue.json(list(published.notices)),
    }
    yield _result(DATABASE, digest(versions), metadata)


def _result(name: str, version: str, metadata: Metadata) -> dg.MaterializeResult:
    return dg.MaterializeResult(asset_key=dg.AssetKey(name), data_version=dg.DataVersion(version), metadata=metadata)
