"""Uses a served supply, meter and scope through PyVISA. The arguments are their ports on loopback."""
import sys

import pyvisa

manager = pyvisa.ResourceManager("@py")
supply, meter, scope = (
    manager.open_resource(f"TCPIP::127.0.0.1::{port}::SOCKET", read_termination="\n", timeout=20000)
    for port in sys.argv[1:])
print(meter.query("*idn?"))
supply.write("SOURce:VOLTage 2.5;:OUTPut:STATe ON")
supply.write("VOLT 1000")
print(supply.query("SYSTem:ERRor?"))
print(meter.query_ascii_values("MEASure:VOLTage:DC? 10,DEF"))
# At this scale, each point is the code 10, which is also a line end.
scope.write(":CHAN1:SCAL 1;OFFS 6.1875;:WAV:SOUR CHAN1;POIN 500;:DIG")
codes = scope.query_binary_values(":WAV:DATA?", datatype="B")
step, origin, reference = scope.query_ascii_values(":WAV:YINC?;YOR?;YREF?", separator=";")
print(len(codes), set(codes), (codes[0] - reference) * step + origin)
