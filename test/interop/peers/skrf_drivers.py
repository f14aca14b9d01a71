"""Reads an analyzer with a driver of Debian's scikit-rf, and prints what it saw as JSON.

scikit-rf 0.15 was written for Python 3.9 and PyVISA 1.10, and on Debian 12 its drivers do not even
import. Three names that have since been removed are put back here; the drivers are not changed.
"""
import collections
import collections.abc
import json
import sys
from unittest.mock import Mock

import numpy
from pyvisa.resources import MessageBasedResource

collections.Iterable = collections.abc.Iterable
MessageBasedResource.values_format = Mock()
MessageBasedResource.query_values = lambda resource, query: resource.query_ascii_values(query, container=numpy.array)

from skrf.vi.vna import PNAX, ZVA  # noqa: E402

kind, address = sys.argv[1:]
vna = {"pna": PNAX, "zva": ZVA}[kind](address, visa_library="@py", timeout=20000)


def plain(network):
    return {"hz": network.f.tolist(), "re": network.s.real.tolist(), "im": network.s.imag.tolist()}


seen = {
    "two": plain(vna.get_snp_network([1, 2])),
    "four": plain(vna.get_snp_network([1, 2, 3, 4])),
    "error": vna.query(":SYST:ERR?"),
}
vna.close()
print(json.dumps(seen))
