package org.canbench.instruments.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.canbench.device.Bench;
import org.canbench.instruments.Instruments;
import org.canbench.lang.Program;
import org.canbench.simulation.Fault;
import org.canbench.simulation.SimulatedBench;
import org.canbench.testing.Decoding;
import org.canbench.testing.Frames;
import org.canbench.testing.Lab;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.transport.Channel;
import org.canbench.transport.Frame;
import org.canbench.transport.VirtualClock;

/** One simulated bus, driven with the bare frames of a manual. */
final class Script {
  private final VirtualClock clock = new VirtualClock();
  private final List<Frame> heard = new ArrayList<>();
  private final Channel channel;
  private final Bench bench;
  private final SimulatedBench simulation;

  Script(String lines) throws IOException {
    this("", lines);
  }

  Script(String imports, String lines) throws IOException {
    Program program =
        Lab.LANGUAGE.load(
            Path.of("table.bench"),
            imports + "bench Table {\nbus main 500 kbit/s\n" + lines + "\n}");
    bench = program.bench().orElseThrow(() -> new AssertionError(program.problems().toString()));
    simulation = SimulatedBench.of(bench, Instruments.behaviours(), clock);
    channel = simulation.bus(bench.buses().get(0)).connect();
    channel.listen(heard::add);

    run(2);
  }

  /** Returns the devices' frames of that time. */
  List<Frame> run(int millis) {
    heard.clear();
    clock.runFor(Duration.ofMillis(millis));
    return List.copyOf(heard);
  }

  List<Frame> run(int millis, int id) {
    return run(millis).stream().filter(frame -> frame.id() == id).toList();
  }

  void reboot() {
    simulation.inject(Fault.parse("reboot"), time -> fail("no adapter is simulated"));
    run(2);
  }

  /**
   * Plays a script. {@code >FRAME} sends; {@code <FRAME} must come within 2 ms, or within the time
   * since the last step; {@code !ID} must not; a number lets so many milliseconds pass.
   */
  void play(String script) {
    List<Frame> recent = new ArrayList<>();
    for (String step : script.strip().split("\\s+")) {
      String text = step.substring(1);
      switch (step.charAt(0)) {
        case '>' -> {
          channel.send(frame(text));
          recent = new ArrayList<>(run(2));
        }
        case '<' -> {
          assertTrue(recent.contains(frame(text)), step + " among " + recent + " in " + script);
          recent.subList(0, recent.indexOf(frame(text)) + 1).clear();
        }
        case '!' ->
            assertEquals(
                List.of(),
                recent.stream().filter(frame -> frame.idText().equals(text)).toList(),
                script);
        default -> recent = new ArrayList<>(run(Integer.parseInt(step)));
      }
    }
  }

  /** A trailing dot stands for zeros up to the eighth byte. */
  private static Frame frame(String text) {
    return text.endsWith(".") ? Frames.padded(text.replace(".", "")).get(0) : Frames.parse(text);
  }

  String decode(List<Frame> frames) {
    return Decoding.of(bench, "main", frames).frames().stream()
        .map(DecodedFrame::text)
        .collect(Collectors.joining("\n"));
  }
}
