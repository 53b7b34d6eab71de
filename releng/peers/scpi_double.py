"""A meter on a pseudo-terminal that wants CR LF and SYST:REM. Prints the port, and then each message."""
import os
import pty
import tty

master, port = pty.openpty()
tty.setraw(port)
print(os.ttyname(port), flush=True)
ANSWERS = {"*IDN?": "ACME,Serial meter,7,1.0", "SYST:ERR?": '+0,"No error"', "MEAS:VOLT:DC?": "+4.99870000E+00"}
text = ""
remote = False
while True:
    *messages, text = (text + os.read(master, 4096).decode()).split("\r\n")
    for message in messages:
        remote = remote or message == "SYST:REM"
        if remote and message in ANSWERS:
            for letter in ANSWERS[message] + "\r\n":
                os.write(master, letter.encode())
        print(message, flush=True)
