"""A steel beam with a slab on a deck, fully connected."""

from dataclasses import replace
from typing import NamedTuple

from fuseframe.sections.shapes import Section
from fuseframe.sections.steel import Steel

_MODULUS, _STRESS = 31e9, 0.85 * 25e6 / 1.5  # C25/30


class Slab(NamedTuple):
    """The effective width of a slab, and the depths of its deck and its concrete."""

    width: float
    deck: float
    concrete: float  # over the deck

    def height(self, beam: Section) -> float:
        """The height of the concrete's middle over the beam's underside."""
        return beam.depth + self.deck + self.concrete / 2

    def composite(self, beam: Section, steel: Steel) -> Section:
        """The beam, with the uncracked area and inertia of both."""
        area, arm = self.width * self.concrete * _MODULUS / steel.elastic_modulus, self.height(beam) - beam.depth / 2
        inertia = beam.inertia + area * self.concrete**2 / 12 + area * beam.area / (area + beam.area) * arm**2
        return replace(beam, area=beam.area + area, inertia=inertia)

    def plastic_moment(self, beam: Section, steel: Steel) -> float:
        """The sagging plastic moment. The steel's own falls with tension as in EN 1993-1-1 6.2.9.1, with a = 0.2."""
        squash = beam.area * steel.yield_stress
        force = min(_STRESS * self.width * self.concrete, squash)
        arm = beam.depth / 2 + self.deck + self.concrete - force / (_STRESS * self.width) / 2
        return force * arm + beam.plastic_modulus * steel.yield_stress * min((1 - force / squash) / 0.9, 1.0)
