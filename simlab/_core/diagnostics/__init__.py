"""Checks that many methods share. Each looks for one fault, and reports it with `caution`.

A check speaks only if the fault is clear of chance and large enough to spoil the promise, since
people stop reading warnings that come often. A cheap measure of its size goes first.
"""
