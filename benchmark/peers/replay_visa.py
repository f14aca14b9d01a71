"""Sends the messages of one of our captures with PyVISA-py, and prints each round's seconds."""
import json
import socket
import sys
import time

import numpy as np
import pyvisa

job = json.load(sys.stdin)
manager = pyvisa.ResourceManager("@py")
seconds = []
for _ in range(job["rounds"]):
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
    seconds.append(time.perf_counter() - start)
print(json.dumps(seconds))
