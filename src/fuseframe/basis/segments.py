"""The rules for the special segment of a truss moment frame."""

from fuseframe.codes import aisc341, aisc360, truss_segments


class SegmentRules:
    """The rules for a truss's special segment: AISC 341-16 E4, AISC 360-16, and the other published strengths.

    `codes.truss_segments` says what each one is.
    """

    clause = "AISC 341 E4"
    buckling_clause = "AISC 360-16 E"
    bending_clause = "AISC 360-16 F"
    connector_clause = "AISC 360-16 E6.2"

    longest_span = truss_segments.LONGEST_SPAN
    deepest_truss = truss_segments.DEEPEST_TRUSS
    segment_shares = truss_segments.SEGMENT_SHARES
    panel_aspects = truss_segments.PANEL_ASPECTS

    least_chord_share = truss_segments.LEAST_CHORD_SHARE
    chord_axial_stress = truss_segments.CHORD_AXIAL_STRESS
    chord_shear = staticmethod(truss_segments.chord_shear)
    flexural_strength = staticmethod(aisc360.flexural_strength)
    lateral_brace_force = staticmethod(truss_segments.lateral_brace_force)
    hinge_hardening = staticmethod(truss_segments.shell_model_hardening)
    expected_chord_shear_2005 = staticmethod(truss_segments.expected_chord_shear_2005)
    expected_chord_shear_chao_goel = staticmethod(truss_segments.expected_chord_shear_chao_goel)
    expected_chord_shear_olmez = staticmethod(truss_segments.expected_chord_shear_olmez)
    expected_chord_shear_prasad = staticmethod(truss_segments.expected_chord_shear_prasad)

    bar_aspect_limit = aisc341.FLAT_ASPECT_LIMIT
    bar_gravity_stress = truss_segments.BAR_GRAVITY_STRESS
    post_buckling_share = truss_segments.POST_BUCKLING_SHARE
    bar_tension = staticmethod(aisc360.tensile_yield_strength)
    bar_compression = staticmethod(aisc360.flat_buckling_strength)
    diagonal_shear = staticmethod(truss_segments.diagonal_shear)
