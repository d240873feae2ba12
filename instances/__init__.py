"""Networks, demands, the four problems, their solutions and the verifier."""
