"""PCEP on the wire (RFC 5440, 5541, 8231, 8233, 8408 and 8664). Nothing here knows a network or a socket."""
