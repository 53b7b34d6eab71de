"""Answers each frame with the next identifier and reversed data: socketcand PORT, or slcan PATH."""
import sys

import can

kind, place = sys.argv[1:]
if kind == "slcan":
    bus = can.Bus(interface=kind, channel=place, bitrate=500000, sleep_after_open=0)
else:
    bus = can.Bus(interface=kind, channel="can0", host="127.0.0.1", port=int(place))
print("ready", flush=True)
for message in bus:
    message.arbitration_id += 1
    message.data.reverse()
    bus.send(message)
