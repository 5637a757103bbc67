#!/usr/bin/env bash
# Install the last commit from a wheel, then from a git URL, and run each from an empty folder.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
"${PYTHON:-python3}" -m venv venv
venv/bin/pip wheel --quiet --no-deps --wheel-dir wheels "git+file://$repository"
for source in wheels/*.whl "git+file://$repository"; do
    venv/bin/pip install --quiet "$source"
    (
        cd "$(mktemp -d "$scratch/work.XXXX")"
        ../venv/bin/fuseframe doctor
        ../venv/bin/fuseframe new ebf
        ../venv/bin/fuseframe optimize ebf.toml --evaluations 150 --no-verify | tail -n 6
        ../venv/bin/fuseframe export ebf.toml runs/ebf/design.toml
    )
    venv/bin/pip uninstall --quiet --yes fuseframe
done
echo "Both installations work."
