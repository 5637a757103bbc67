#!/usr/bin/env bash
# Install this checkout into .venv, creating it if need be. An argument such as "[dev]" names extras.
set -euo pipefail
cd "$(dirname "$0")/.."
[ -x .venv/bin/pip ] || "${PYTHON:-python3}" -m venv .venv
echo "Installing fuseframe into .venv" >&2
.venv/bin/pip install --quiet --no-compile --disable-pip-version-check --editable ".${1:-}"
