"""Takes S21 and S12 from an ENA with PyVISA-py, and prints what it saw as JSON."""
import json
import sys

import pyvisa

ena = pyvisa.ResourceManager("@py").open_resource(sys.argv[1], timeout=20000)
ena.lock_excl()
ena.write("*IDN?")
ena.clear()
ena.write(":SENS1:FREQ:STAR 1e9;STOP 2e9;:SENS1:SWE:POIN 1601;:TRIG:SOUR BUS;:FORM:DATA REAL;:CALC1:PAR:COUN 2")
ena.write(":CALC1:PAR1:DEF S21;:CALC1:PAR2:DEF S12;:INIT1:CONT ON")
ena.query(":TRIG:SING;*OPC?")
seen = {"identity": ena.query("*IDN?").strip(), "status": ena.read_stb()}
for trace, name in enumerate(["s21", "s12"], start=1):
    seen[name] = ena.query_binary_values(f":CALC1:PAR{trace}:SEL;:CALC1:DATA:SDAT?", datatype="d", is_big_endian=True)
seen["error"] = ena.query(":SYST:ERR?").strip()
ena.unlock()
ena.close()
print(json.dumps(seen))
