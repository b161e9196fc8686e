"""Runs a search in slices of time, so that what is left of it can be saved, or shared among processes."""

from .checkpoint import question_in
from .scheduler import connect
from .simulation import SimulatedCluster
from .solve import solve_in_pieces

__all__ = ["SimulatedCluster", "connect", "question_in", "solve_in_pieces"]
