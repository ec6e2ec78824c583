"""Exact finite elements for thermally broken aluminium beams.

    result = tbfem.solve(tbfem.load("mullion.toml"))
    result["wind"].deflection(1750)

The names in `__all__` are the public interface. Modules below this one may change between releases.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
