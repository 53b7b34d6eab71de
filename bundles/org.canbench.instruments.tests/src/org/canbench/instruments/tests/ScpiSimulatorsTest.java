package org.canbench.instruments.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Lab;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The generic instruments, wired into a bench. */
class ScpiSimulatorsTest {
  @TempDir Path folder;

  private void passes(String bench, String body) throws Exception {
    Lab lab = new Lab(folder);
    lab.write("lab.bench", "bench B {\n" + bench + "}\n");
    Lab.Outcome outcome = lab.run(body);
    assertEquals(
        Verdict.PASSED, outcome.test().verdict(), outcome.ending() + outcome.test().failedChecks());
    assertEquals(List.of(), outcome.test().warnings());
  }

  @Test
  void supplyAndMeterObeyOhmsLaw() throws Exception {
    passes(
        """
        instrument supply: PowerSupply
        instrument meter: Multimeter
        part load: Load
        simulate load.resistance = 10 Ohm
        simulate supply.ratedVoltage = 30 V
        wire supply.output to meter.shunt
        wire supply.output to meter.input
        wire meter.through to load.input
        """,
        """
        supply.voltage = 12 V
        check meter.voltage == 0 V
        supply.start()
        check meter.voltage == 12 V and meter.current == 1.2 A and supply.actualCurrent == 1.2 A
        check meter.voltageUpTo(10 V) == 12 V
        check not valid(meter.voltageUpTo(1 V)) and not valid(meter.resistance)
        supply.current = 500 mA
        check supply.actualVoltage within 5 V +- 1 mV
        expect abort -222 { supply.voltage = 31 V }
        expect abort -113 { scpiWrite(supply, "VOLTA 1") }
        expect abort -109 { scpiWrite(supply, "VOLT") }
        check scpiNumber(supply, "*ESR?") == 48 and scpiNumber(supply, "*OPC;*ESR?") == 1
        check supply.voltage == 12 V
        scpiWrite(supply, "source:voltage:level 3;:CURR MAX")
        check scpiRead(supply, "MEAS:VOLT?;CURR?") == "+3.00000000E+00;+3.00000000E-01"
        scpiWrite(supply, "*RST")
        check not supply.on
        """);
  }

  @Test
  void theScopeMeasuresWhatFitsItsScreen() throws Exception {
    passes(
        """
        instrument scope: Oscilloscope
        instrument meter: Multimeter
        part source: VoltageSource
        simulate source.dc = 5 V
        simulate source.amplitude = 20 mV
        simulate source.frequency = 2 kHz
        wire source.output to scope.channel2
        wire source.output to meter.input
        """,
        """
        check meter.acVoltage within 14.14 mV +- 0.01 mV
        scope.timeScale = 200 us
        scope.show(2, 10 mV)
        scope.capture()
        check not valid(scope.peakToPeak(2))
        scope.show(2, 10 mV, middle = 5 V)
        check not valid(scope.peakToPeak(2))
        scope.capture()
        check scope.average(2) within 5 V +- 0.5 mV
        check scope.frequency(2) within 2 kHz +- 1 %
        check scope.ripple(2) within 40 mV +- 1 %
        check max(scope.waveform(2)) within 20 mV +- 2 %
        check valueAt(scope.waveform(2), -125 us) within -20 mV +- 2 %
        check not valid(scope.ripple(2, most = 10 mV))
        check not valid(max(scope.waveform(2)))
        check scope.ripple(1) within 0.01 mV .. 0.04 mV
        """);
  }
}
