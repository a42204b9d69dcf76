"""The papers' tables, some real data, and the labs' log. Every call returns a new copy."""

from simlab.datasets.canteen import canteen_log
from simlab.datasets.failures import air_conditioning
from simlab.datasets.grill import tylers_grill
from simlab.datasets.tables import initialization_pvalues, inventory_costs, priority_rules

__all__ = [
    "air_conditioning",
    "canteen_log",
    "initialization_pvalues",
    "inventory_costs",
    "priority_rules",
    "tylers_grill",
]
