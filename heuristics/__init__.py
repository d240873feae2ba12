"""One evolutionary loop, an encoding per paper, the pymoo bridge, and the memetic heuristics."""
