"""A path computation element: its traffic engineering database, a replay of requests, and a PCEP server."""
