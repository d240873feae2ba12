"""Lower bounds for mpls, lsp and rsa that hold whatever a solver's tolerances do."""
