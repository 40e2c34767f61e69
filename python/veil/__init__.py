"""Reactive synthesis with privacy.

>>> answer = veil.synthesize({"inputs": ["req"], "outputs": ["grant"], "spec": "G(req <-> grant)"})
>>> answer.machine.start().step({"req": True})
{'grant': True}
"""

from ._answers import Answer, Average, Caveat, Check, Core, Leak, Posterior, Trace, Witness
from ._errors import Error, LimitReached, VeilWarning
from ._machine import Machine, Run
from ._native import version as _version
from ._problem import Problem
from ._tools import check, synthesize, trace, translate
from ._trade_off import TradeOff, trade_off

__version__ = _version()
__all__ = ["Answer", "Average", "Caveat", "Check", "Core", "Error", "Leak", "LimitReached",
           "Machine", "Posterior", "Problem", "Run", "Trace", "TradeOff", "VeilWarning", "Witness",
           "check", "synthesize", "trace", "trade_off", "translate"]
