"""An SLCAN adapter on a pseudo-terminal. Prints the port, and then each command but F."""
import os
import pty
import tty

master, port = pty.openpty()
tty.setraw(port)
print(os.ttyname(port), flush=True)
text = ""
while True:
    *commands, text = (text + os.read(master, 4096).decode()).split("\r")
    for command in commands:
        os.write(master, {"F": b"F00\r", "V": b"V1013\r"}.get(command, b"\r"))
        if command != "F":
            print(command, flush=True)
