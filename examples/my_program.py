"""A heuristic for `rsa`, as a program: fewest hops and first fit, with the demands in a random order."""

import json
import random
import sys

instance = json.load(sys.stdin)
arcs, demands = instance["arcs"], instance["demands"]


def fewest_hops(source, target):
    routes, reached = {source: []}, [source]
    for node in reached:
        for number, arc in enumerate(arcs):
            if arc["source"] == node and arc["target"] not in routes:
                routes[arc["target"]] = [*routes[node], number]
                reached.append(arc["target"])
    return routes[target]


routes = [fewest_hops(demand["source"], demand["target"]) for demand in demands]
first_slots, used = [0] * len(demands), [set() for _ in arcs]
for number in random.Random(instance["seed"]).sample(range(len(demands)), len(demands)):
    first, size = 1, demands[number]["size"]
    while any(used[arc].intersection(range(first, first + size)) for arc in routes[number]):
        first += 1
    first_slots[number] = first
    for arc in routes[number]:
        used[arc].update(range(first, first + size))

fits = max(max(slots, default=0) for slots in used) <= instance["slots"]
json.dump({"front": [{"arcs": routes, "first_slots": first_slots}] if fits else []}, sys.stdout)
