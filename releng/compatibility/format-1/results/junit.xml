<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="Canbench (simulated)" tests="1" failures="1" errors="0" skipped="0" time="10.635">
  <testsuite name="ripple-sweep/ripple-sweep.seq" tests="1" failures="1" errors="0" skipped="0" time="10.635">
    <properties><property name="mode" value="simulated"/></properties>
    <testcase name="Ripple immunity" classname="ripple-sweep" time="10.635">
      <failure message="2 of 26 checks failed">ripple-sweep/ripple-sweep.seq:25:5: output is 4.16313 V at f = 7.47674 kHz, expected 4.9 V .. 5.1 V
ripple-sweep/ripple-sweep.seq:25:5: output is 4.5041 V at f = 8.54988 kHz, expected 4.9 V .. 5.1 V</failure>
      <system-out>Simulated run: no hardware was used.
dc = 48 V, amplitude = 10 V
adc: safe state confirmed
ripple: safe state confirmed
supply: safe state confirmed</system-out>
    </testcase>
  </testsuite>
</testsuites>
