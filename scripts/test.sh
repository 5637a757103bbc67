#!/usr/bin/env bash
# Install, then run the tests that are not marked slow, or with --all every test. Other arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."
unset PYTHONDONTWRITEBYTECODE  # or each worker that a test starts would compile its imports afresh
selection="not slow"
arguments=()
for argument in "$@"; do
    if [ "$argument" = --all ]; then selection=""; else arguments+=("$argument"); fi
done
bash scripts/install.sh "[dev]"
# macOS's bash takes an empty array for an unset one.
.venv/bin/pytest -q --numprocesses 2 --dist worksteal -m "$selection" ${arguments[@]+"${arguments[@]}"}
