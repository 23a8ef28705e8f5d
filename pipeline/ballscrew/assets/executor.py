"""dagster-dask's executor, made to work with dynamic partitions. Importing this needs the dask extra."""

import copy
from collections.abc import Iterator
from typing import Any

import dagster as dg
from dagster_dask.executor import DaskExecutor


class _PartitionedDaskExecutor(DaskExecutor):
    def execute(self, plan_context: Any, execution_plan: Any) -> Iterator[dg.DagsterEvent]:
        # Dask walks a task's arguments, and Dagster 1.13 forbids walking a run's subset of partitions.
        # The run's tags name the partition too. No public API can drop the subset.
        context = copy.copy(plan_context)
        run = context.dagster_run._replace(partitions_subset=None)
        context._plan_data = context.plan_data._replace(dagster_run=run)
        return super().execute(context, execution_plan)


def dask_executor(scheduler: str) -> dg.ExecutorDefinition:
    @dg.executor(name="dask", requirements=dg.multiple_process_executor_requirements())
    def executor(_: dg.InitExecutorContext) -> dg.Executor:
        return _PartitionedDaskExecutor("existing", {"address": scheduler})

    return executor
