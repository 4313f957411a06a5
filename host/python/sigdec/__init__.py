"""Splits a time series with gaps into parts a person can read.

    model = sigdec.suggest(y)
    result = sigdec.decompose(y, model)
    result.plot()
"""
from . import _native
from ._calls import decompose, suggest, tune, validate
from ._errors import Error, InputError, PluginError, SigdecWarning
from ._fleet import Fleet, map_series
from ._model import Model
from ._results import Decomposition, Tuning, Validation

__version__ = _native.version()
__all__ = ["Decomposition", "Error", "Fleet", "InputError", "Model", "PluginError",
           "SigdecWarning", "Tuning", "Validation", "decompose", "map_series", "suggest", "tune",
           "validate"]

# Pickles and tracebacks then name the public place, whichever file holds the definition.
for _name in __all__:
    globals()[_name].__module__ = __name__
