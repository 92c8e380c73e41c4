from .grid import Grid as Grid
from .grid import fit_grid as fit_grid
from .residual_capacity import capacity_left as capacity_left
from .residual_capacity import structural_family as structural_family
from .states import crossing_notices as crossing_notices
from .states import merged_states as merged_states
from .states import ordered_exceedance as ordered_exceedance
from .states import state_probabilities as state_probabilities
