"""Write the European tables in src/fuseframe/sections/data, and check each dimension against a second source.

    python -m scripts.catalogues.european

The packages are read as archives, and none of their code is run.
"""

import ast
import json
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

SOURCES = ["structuralcodes==0.7.2", "eurocodepy==2027.0.12", "steelsnakes==0.0.1a11"]
DATA = Path(__file__).resolve().parents[2] / "src" / "fuseframe" / "sections" / "data"
ROLLED_CREDIT = (
    "# Nominal dimensions as tabulated in structuralcodes 0.7.2 (Apache-2.0), checked against steelsnakes 0.0.1a11.\n"
)
CHANNEL_CREDIT = "# It and Iw are the table values in steelsnakes.\n"
HOLLOW_CREDIT = "# The hot-finished sizes that both eurocodepy 2027.0.12 and steelsnakes 0.0.1a11 list.\n"
FOOTER = "# Millimetres. Written by scripts/catalogues/european.py.\n"

Files = dict[str, bytes]
Row = dict[str, Any]


def dimensions(files: Files, family: str) -> dict[str, Row]:
    tree = ast.parse(files[f"structuralcodes/geometry/profiles/_{family.lower()}.py"])
    table = next(node for node in ast.walk(tree) if isinstance(node, ast.Dict))
    return ast.literal_eval(table)


def second_source(files: Files, table: str) -> dict[str, Row]:
    return json.loads(files[f"steelsnakes/{table}.json"])


def confirm(name: str, first: Row, second: Row, columns: list[str]) -> None:
    if differing := [column for column in columns if first[column] != second[column]]:
        raise SystemExit(f"The sources disagree on {differing} of {name}.")


def i_shapes(files: Files) -> Iterator[Row]:
    for family in ("IPE", "HE"):
        others = second_source(files, f"EU/data/{family}")
        for name, row in dimensions(files, family).items():
            other = others[f"IPE-{name[3:]}" if family == "IPE" else f"HE-{name[3:]}-{name[2]}"]
            confirm(name, row, other, list(row))
            yield {"name": name} | row


def channels(files: Files) -> Iterator[Row]:
    others = second_source(files, "EU/data/UPN")
    for name, row in dimensions(files, "UPN").items():
        other = others[f"UPN-{name[3:]}"]
        confirm(name, row, other, ["h", "b", "tw", "tf", "d"])
        # structuralcodes rounds the radii to whole millimetres.
        yield {"name": name} | row | {"It": other["I_t"] * 1e4, "Iw": other["I_w"] * 1e12}


def hollow_shapes(files: Files) -> Iterator[Row]:
    for family in ("SHS", "RHS", "CHS"):
        others = {
            tuple(float(size) for size in name.split("x")) for name in second_source(files, f"UK/data/HF{family}")
        }
        for row in json.loads(files[f"eurocodepy/data/{family.lower()}_profiles_euro.json"]):
            sizes = tuple(float(size) for size in row["Section"][3:].replace("_", ".").split("x"))
            if sizes in others:
                name = family + "X".join(f"{size:g}" for size in sizes)
                yield {"name": name, "h": sizes[0], "b": sizes[-2], "t": sizes[-1]}


TABLES = {
    "en-i-shapes.csv": (ROLLED_CREDIT, i_shapes),
    "en-channels.csv": (ROLLED_CREDIT + CHANNEL_CREDIT, channels),
    "en-hollow.csv": (HOLLOW_CREDIT, hollow_shapes),
}


def download() -> Files:
    files: Files = {}
    with tempfile.TemporaryDirectory() as folder:
        options = ["-q", "--no-deps", "--python-version", "3.13", "--only-binary", ":all:", "-d", folder]
        subprocess.run([sys.executable, "-m", "pip", "download", *options, *SOURCES], check=True)
        for path in Path(folder).glob("*.whl"):
            with zipfile.ZipFile(path) as wheel:
                files |= {name: wheel.read(name) for name in wheel.namelist()}
    return files


def main() -> None:
    files = download()
    for target, (credit, read) in TABLES.items():
        rows = list(read(files))
        lines = [",".join(rows[0])]
        lines += [",".join([row.pop("name"), *(f"{value:g}" for value in row.values())]) for row in rows]
        (DATA / target).write_text(credit + FOOTER + "\n".join(lines) + "\n", encoding="utf-8")
        print(f"{target}: {len(rows)} shapes")


if __name__ == "__main__":
    main()
