"""The clients, from the easiest to the hardest."""

from simlab.course.cases.clients import car_park, clinic, production_line, warehouse

CLIENTS = {x.CLIENT.name: x.CLIENT for x in (car_park, clinic, warehouse, production_line)}
