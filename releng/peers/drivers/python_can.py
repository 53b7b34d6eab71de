"""Lets python-can's own drivers use the doubles, which shows that a second reader agrees with their structures.

python_can.py FOLDER INTERFACE...   with the folder on the system's library path. Vector and IXXAT need a Python for Windows.
"""
import ctypes
import logging
import os
import re
import sys

import can
import can.ctypesutil

logging.disable()


def tolerant(bind, failure):
    """python-can binds many functions that it does not call here, and that no double has."""

    def bind_or_fail_later(library, name, *more):
        try:
            return bind(library, name, *more)
        except failure:
            if not re.match("xl|can|CAN_|kv", str(name)):
                raise
            return ctypes.CFUNCTYPE(ctypes.c_int)(lambda: print("The double has no", name, flush=True) or os._exit(1))

    return bind_or_fail_later


ctypes.CDLL.__getitem__ = tolerant(ctypes.CDLL.__getitem__, AttributeError)
can.ctypesutil.CLibrary.map_symbol = tolerant(can.ctypesutil.CLibrary.map_symbol, ImportError)

wire = ctypes.CDLL(os.path.join(sys.argv[1], "can_bus.dll" if os.name == "nt" else "libcan_bus.so"))
wire.bus_say.restype = ctypes.c_char_p

PCAN_TIMING = dict(f_clock_mhz=80, nom_brp=2, nom_tseg1=63, nom_tseg2=16, nom_sjw=16, data_brp=2, data_tseg1=15, data_tseg2=4, data_sjw=4)
VECTOR_TIMING = dict(sjw_abr=16, tseg1_abr=63, tseg2_abr=16, sjw_dbr=4, tseg1_dbr=15, tseg2_dbr=4)
# For each interface: the options for both modes, and those for CAN FD.
OPTIONS = {
    "pcan": (dict(channel="PCAN_USBBUS2"), PCAN_TIMING),
    "kvaser": (dict(channel=1), {}),
    "vector": (dict(channel=1, serial=1001, app_name="peer"), VECTOR_TIMING),
    "ixxat": (dict(channel=1, unique_hardware_id="1001"), {}),
}


def say(command):
    return wire.bus_say(command.encode()).decode()


def text(message):
    head = ("%08X#" if message.is_extended_id else "%03X#") % message.arbitration_id
    if message.is_remote_frame:
        return head + "R%d" % message.dlc
    return head + ("#%d" % message.bitrate_switch if message.is_fd else "") + message.data.hex().upper()


def check(interface, fd):
    messages = [
        can.Message(arbitration_id=0x123, is_extended_id=False, data=range(1, 9)),
        can.Message(arbitration_id=0x1FAAAAAA, data=b"\xfe"),
        can.Message(arbitration_id=0x701, is_extended_id=False, is_remote_frame=True, dlc=1),
    ]
    # Version 4.1 copies the data of a remote frame too.
    messages[2].data = bytearray(1)
    if fd:
        messages.append(can.Message(arbitration_id=0x55, is_extended_id=False, is_fd=True, bitrate_switch=True, data=range(64)))
        messages.append(can.Message(arbitration_id=0x12345, is_fd=True, data=range(12)))
    options, fd_options = OPTIONS[interface]
    before = len(say("wire").split())
    say("clock 5000000")
    with can.Bus(interface=interface, ignore_config=True, bitrate=500000, **options, **(dict(fd_options, fd=True, data_bitrate=2000000) if fd else {})) as bus:
        rates = [phase.split("@")[0] for phase in say("settings 1").split()]
        assert rates == ["500000", "2000000"][: 1 + fd], rates
        times = []
        for message in messages:
            say("receive " + text(message))
            came = bus.recv(5)
            assert text(came) == text(message), (text(came), text(message))
            times.append(came.timestamp)
        assert abs(times[2] - times[0] - 0.0005) < 0.00002, times
        for message in messages:
            bus.send(message)
        assert say("wire").split()[before:] == list(map(text, messages)), say("wire")
    print("python-can agrees with the double of %s, %s" % (interface, "CAN FD" if fd else "classic"))


for name in sys.argv[2:]:
    check(name, False)
    check(name, True)
