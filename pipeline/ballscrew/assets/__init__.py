"""Dagster definitions, and the build that runs them."""

# The names of the jobs, known without importing Dagster.
STAGE = "stage_catalog"
PUBLISH = "publish_database"
CHECK_CATALOG = "check_catalog"
CHECK_DATABASE = "check_database"
