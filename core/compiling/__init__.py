"""How kernels are compiled and kept. Only this folder uses numba's private interfaces."""
