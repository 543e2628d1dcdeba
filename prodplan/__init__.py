"""Monthly production plans for a factory with a few bottleneck machines."""

__version__ = "0.1.0"
