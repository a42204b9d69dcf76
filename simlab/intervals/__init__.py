"""Intervals for one mean or one difference, from the runs in hand or in two stages."""
