"""Sends the messages of one of our captures with PyVISA-py, once for each line of input, and prints the seconds."""
import json
import re
import socket
import sys
import time

import numpy as np
import pyvisa
from pyvisa_py.protocols import rpc

job = json.loads(sys.argv[1])
# Debian's PyVISA-py lacks the host,port form. Like us, it is spared the portmapper.
if port := re.search(r",(\d+)::", job["resource"]):
    job["resource"] = job["resource"].replace(port[0], "::")
    rpc.TCPClient.__init__ = lambda self, host, program, version, timeout: rpc.RawTCPClient.__init__(
        self, host, program, version, int(port[1]), timeout
    )
manager = pyvisa.ResourceManager("@py")
for _ in sys.stdin:
    start = time.perf_counter()
    ena = manager.open_resource(job["resource"], timeout=10000, chunk_size=2**20)
    if job["resource"].endswith("SOCKET"):
        ena.read_termination = ena.write_termination = "\n"
        # PyVISA-py leaves Nagle's algorithm on, which would cost it 40 ms after each bare command.
        manager.visalib.sessions[ena.session].interface.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    for step in job["steps"]:
        if step["reply"] == "block":
            ena.query_binary_values(step["message"], datatype="d", is_big_endian=True, container=np.array)
        elif step["reply"] == "text":
            ena.query(step["message"])
        else:
            ena.write(step["message"])
    ena.close()
    print(time.perf_counter() - start, flush=True)
