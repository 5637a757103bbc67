#!/usr/bin/env bash
# Install, then optimize the three-storey example into runs/ebf, without the slow OpenSees checks.
set -euo pipefail
cd "$(dirname "$0")/.."
bash scripts/install.sh
.venv/bin/fuseframe optimize problems/ebf.toml --no-verify "$@"
