"""The ratios that the surrogate predicts. A family has one for each storey, or one for each group."""

DEMAND = "demand"  # drift, the fuses' demand and residual drift, against their targets
NEARNESS = "nearness"  # to failure, under the worst record that may not fail
HINGES = "hinges"
FORCE = "force"  # by group: peak force over strength
CODE = "code"  # by group: the same under the code's load cases
STIFFNESS = "stiffness"  # elastic drift over the tightest of the code's limits
STRENGTH = "strength"  # the code's force on a fuse over its strength
RULES = "rules"  # the system's own

BY_GROUP = (FORCE, CODE)
IN_UTILIZATION = (DEMAND, NEARNESS, HINGES, FORCE)
