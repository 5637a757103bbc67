"""The sizes, in millimetres, of the sections that are cut from plate or bar."""

import math
from collections.abc import Iterator
from itertools import product

_PLATES = (6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 55, 60, 70)

# The highly ductile limits of AISC 341-16 Table D1.1 at Fy = 345 MPa and Ry = 1.1.
_ROOT = math.sqrt(199_900 / (1.1 * 345))
_FLANGE_LIMIT = 0.32 * _ROOT
_BEAM_WEB_LIMIT = 2.25 * _ROOT  # up to Ca = 0.114
_COLUMN_WEB_LIMIT = 1.57 * _ROOT  # at any axial force
_WALL_LIMIT = 0.65 * _ROOT

# For each depth, its widths.
_I_OUTLINES = {
    200: (100, 150, 200), 250: (125, 175, 250), 300: (150, 200, 300), 350: (175, 250, 350), 400: (200, 300, 400),
    450: (200, 300, 450), 500: (200, 300, 500), 550: (250, 350), 600: (250, 350, 500), 700: (300, 400, 500),
    800: (300, 400), 900: (300, 450),
}  # fmt: skip
_BOX_OUTLINES = {
    200: (100, 150, 200), 225: (225,), 250: (150, 200, 250), 275: (275,), 300: (150, 200, 300), 350: (200, 250, 350),
    400: (200, 300, 400), 450: (300, 450), 500: (300, 400, 500), 550: (550,), 600: (400, 600), 700: (500, 700),
    800: (500, 800), 900: (600, 900),
}  # fmt: skip

FLAT_SIZES = (
    (12, 5), (11, 6), (12, 6), (13, 6), (14, 6), (15, 6), (14, 7), (15, 7), (16, 7), (15, 8), (16, 8), (17, 8),
    (18, 8), (20, 8), (19, 9), (20, 9), (22, 9), (21, 10), (23, 10), (25, 10), (22, 12), (24, 12), (26, 12), (28, 12),
    (30, 12), (28, 14), (30, 14), (32, 14), (35, 14), (33, 16), (36, 16), (39, 16), (38, 18), (41, 18), (45, 18),
    (43, 20), (46, 20), (50, 20), (50, 22), (55, 22), (52, 25), (56, 25), (60, 25), (58, 28), (63, 28), (68, 28),
    (65, 32), (70, 32), (75, 32), (80, 32), (78, 36), (85, 36), (90, 36), (88, 40), (95, 40), (90, 45), (98, 45),
    (105, 45), (112, 45), (110, 50), (120, 50), (118, 55), (128, 55), (137, 55), (138, 60), (150, 60),
)  # fmt: skip

# For each rolled I, the width and the thicknesses of its flange plates.
FLANGE_PLATES = (
    ("ISMB300", 200, (10, 12, 16, 20)),
    ("ISMB400", 250, (10, 12, 16, 20, 25)),
    ("ISMB450", 250, (10, 12, 16, 20, 25)),
    ("ISMB500", 320, (10, 12, 16, 20, 25, 32)),
    ("ISMB600", 320, (10, 12, 16, 20, 25, 32, 40)),
    ("ISMB600", 400, (20, 25, 32, 40, 50)),
    ("ISMB600", 500, (32, 40, 50, 63)),
    ("ISWB600", 400, (16, 20, 25, 32, 40)),
    ("ISWB600", 600, (40, 50, 63)),
)


def _plates_from(least: float) -> list[int]:
    return [plate for plate in _PLATES if plate >= least]


def welded_i_sizes() -> Iterator[tuple[int, int, int, int]]:
    """The depth, width, web and flange of each welded I.

    Webs run from the thinnest for a beam to one step past the thinnest for a column.
    """
    for depth, widths in _I_OUTLINES.items():
        for width in widths:
            for flange in _plates_from(width / 2 / _FLANGE_LIMIT)[:5:2]:
                clear = depth - 2 * flange
                thickest = _plates_from(clear / _COLUMN_WEB_LIMIT)[1]
                webs = [web for web in _plates_from(clear / _BEAM_WEB_LIMIT) if web <= min(thickest, flange)]
                yield from ((depth, width, web, flange) for web in webs)


def welded_box_sizes() -> Iterator[tuple[int, int, int, int]]:
    """The depth, width, web and flange of each welded box. An oblong one also comes with thicker flanges, for links."""
    for depth, widths in _BOX_OUTLINES.items():
        for width, web in product(widths, _plates_from(depth / (_WALL_LIMIT + 2))[:4]):
            flanges = [web] if width == depth else _plates_from(web)[:4:3]
            yield from ((depth, width, web, flange) for flange in flanges)


def link_box_sizes() -> Iterator[tuple[int, int, int, int]]:
    """The depth, width, web and flange of each box for links.

    They are wide, with thin webs and thick flanges, so that a short length of one yields in shear.
    """
    for depth in range(200, 601, 50):
        for width in (25 * round(share * depth / 25) for share in (1.0, 1.25)):
            for web in _plates_from(depth / 32)[:3]:
                yield from ((depth, width, web, flange) for flange in _plates_from(max(2 * web, width / 17))[:7:2])
