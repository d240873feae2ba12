"""One of pymoo's algorithms, for any of the four problems. routefront lends it an encoding and operators."""

from pymoo.algorithms.moo.sms import SMSEMOA

algorithm = SMSEMOA(pop_size=20)
