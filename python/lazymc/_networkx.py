"""NetworkX graphs that were pickled after a call to the first release's backend name its class here."""

from ._frontends.networkx_cache import Converted

__all__ = ["Converted"]
