"""Units, formulas, laws, routes and worked steps. Knows no soil and reads no user's file.

A formula is parsed into a small tree that keeps the author's order (`expression`). That one
tree is checked for dimensions, evaluated, printed, and handed to sympy to be rearranged
(`algebra`). A `route` chains laws from the givens to an unknown; `steps` writes the route out
and `replay` runs it again with something changed. Values travel as floats in SI units.
"""
