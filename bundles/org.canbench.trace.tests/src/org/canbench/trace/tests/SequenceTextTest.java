package org.canbench.trace.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.canbench.device.Bench;
import org.canbench.installation.BadInputException;
import org.canbench.runner.result.Verdict;
import org.canbench.testing.Decoding;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.canbench.trace.TraceRecord;
import org.canbench.trace.decode.DecoderOptions;
import org.canbench.trace.decode.SequenceText;
import org.canbench.transport.Frame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SequenceTextTest {
  @TempDir Path folder;

  private static List<String> copy(Bench bench, List<TraceRecord> records) {
    Decoding decoding = Decoding.of(DecoderOptions.of(bench), records);
    return SequenceText.of(decoding.decoder(), decoding.frames().stream());
  }

  @Test
  void aCopyOfARunSendsTheSameFramesAndPasses() throws IOException, BadInputException {
    Lab lab = new Lab(folder);
    Lab.Outcome original =
        lab.run(
            """
            ripple.frequency = 20 kHz
              wait 250 ms
              print ripple.frequency, supply.voltage, ripple.object 0x1018:1, sdoAbort(ripple, "0x5FFF:0")
              supply.voltage = 33.3 V
              print adc.measure(0)
            """);
    Bench bench = Lab.LANGUAGE.load(lab.sequence("")).bench().orElseThrow();
    String text =
        String.join(
            "\n",
            copy(bench, original.trace().stream().dropWhile(record -> !record.sent()).toList()));
    assertContains(
        text,
        "ripple.frequency = 20 kHz\n",
        "wait ",
        "check ripple.frequency within 20 kHz +- 0.0001 kHz",
        "check supply.nominalVoltage == 500 V",
        "check sdoAbort(ripple, \"0x5FFF:0\") == 0x06020000",
        "supply.voltage = 33.3 V",
        "send adc.");
    Lab.Outcome again = lab.run(text);
    assertEquals(Verdict.PASSED, again.test().verdict(), again::ending);
    assertTrue(again.sent().containsAll(original.sent()), again::frames);
  }

  @Test
  void withoutABenchItSaysWhatTheBenchMustHave() {
    List<Frame> frames =
        new ArrayList<>(Frames.all("000#0105", "705#05", "705#05", "205#0F00", "185#37", "080#"));
    frames.addAll(
        Frames.padded("605#2B17100064", "585#8017100002000106", "085#1023", "605#40001000"));
    assertEquals(
        """
        // The bench must have a node node5 with the ID 5, a bus can1.
        nmt start node5
        check (receive heartbeat(node5) timeout 5000 ms) == "operational"
        wait 20 ms
        sendFrame(can1, 0x205, bytes(0x0F, 0x00))  // RPDO1
        check (receive rawFrame(can1, 0x185) timeout 1000 ms) == bytes(0x37)  // TPDO1
        wait 10 ms
        sendSync(can1)
        wait 10 ms
        check sdoWriteAbort(node5, "0x1017:0", bytes(0x64, 0x00)) == 0x06010002
        check (receive emcy(node5) timeout 1000 ms) == 0x2310
        wait 10 ms
        // 605#4000100000000000 read 0x1000:0 "Device type": its end is not among the rows
        """
            .lines()
            .toList(),
        copy(
            Bench.EMPTY,
            IntStream.range(0, frames.size())
                .mapToObj(
                    i -> new TraceRecord(Duration.ofMillis(10L * i), "1", frames.get(i), false))
                .toList()));
  }
}
