package org.canbench.instruments.scpi;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.canbench.simulation.BehaviourContext;
import org.canbench.simulation.Net;
import org.canbench.simulation.Waveform;
import org.canbench.simulation.scpi.Request;
import org.canbench.simulation.scpi.SimulatedInstrument;
import org.canbench.transport.Scheduler;

/** A scope with four channels and ten divisions of time. It triggers at once, and has no noise. */
public final class Oscilloscope {
  private static final String[] CHANNELS = {"CHANnel1", "CHANnel2", "CHANnel3", "CHANnel4"};
  private static final int DIVISIONS = 10;

  /** While it captures, it looks at its inputs this often, but at most once for each point. */
  private static final Duration LOOK_PERIOD = Duration.ofNanos(10_000);

  private static final int MOST_LOOKS = 1000;

  private final class Channel {
    private final Net input;
    private double scale;
    private double offset;
    private boolean blocksDc;
    private boolean shown;
    private Optional<ScopeRecord> held = Optional.empty();

    Channel(Net input) {
      this.input = input;
      scpi.onReset(
          () -> {
            scale = 5;
            offset = 0;
            blocksDc = false;
            shown = true;
            held = Optional.empty();
          });
    }

    ScopeRecord recordOf(List<Waveform> moments) {
      return ScopeRecord.of(moments, blocksDc, scale, offset, points, DIVISIONS * timeScale);
    }

    /** A scope that runs shows its input as it is now. */
    ScopeRecord record() {
      return held.orElseGet(() -> recordOf(List.of(input.voltage())));
    }
  }

  private final SimulatedInstrument scpi;
  private final Scheduler scheduler;
  private final List<Channel> channels = new ArrayList<>();
  private double timeScale;
  private int points;
  private int source;

  public Oscilloscope(BehaviourContext context) {
    scpi = context.instrument();
    scheduler = context.scheduler();
    for (int number = 1; number <= CHANNELS.length; number++) {
      channels.add(new Channel(context.port("channel" + number)));
    }
    scpi.onReset(
        () -> {
          timeScale = 1e-3;
          points = 1000;
          source = 0;
        });
    addSettings();
    addMeasurements();
    addWaveform();
    scpi.on("DIGitize", this::capture);
    scpi.on("RUN", request -> channels.forEach(channel -> channel.held = Optional.empty()));
    scpi.on(
        "STOP",
        request -> channels.forEach(channel -> channel.held = Optional.of(channel.record())));
  }

  private Channel channelOf(Request request) {
    return channels.get(request.suffix(CHANNELS.length) - 1);
  }

  private void number(String header, ToDoubleFunction<Request> value) {
    scpi.answer(header, request -> SimulatedInstrument.textOf(value.applyAsDouble(request)));
  }

  private void addSettings() {
    scpi.on("CHANnel#:SCALe", request -> channelOf(request).scale = request.number(1e-3, 200));
    number("CHANnel#:SCALe?", request -> channelOf(request).scale);
    scpi.on("CHANnel#:OFFSet", request -> channelOf(request).offset = request.number(-1000, 1000));
    number("CHANnel#:OFFSet?", request -> channelOf(request).offset);
    scpi.on(
        "CHANnel#:COUPling",
        request -> channelOf(request).blocksDc = request.choice("DC", "AC") == 1);
    scpi.answer("CHANnel#:COUPling?", request -> channelOf(request).blocksDc ? "AC" : "DC");
    scpi.on("CHANnel#:DISPlay", request -> channelOf(request).shown = request.flag());
    scpi.answer("CHANnel#:DISPlay?", request -> channelOf(request).shown ? "1" : "0");
    scpi.on("TIMebase:SCALe", request -> timeScale = request.number(1e-9, 50));
    number("TIMebase:SCALe?", request -> timeScale);
  }

  private void addMeasurements() {
    measurement("VPP", record -> record.volts().getMax() - record.volts().getMin());
    measurement("VMAX", record -> record.volts().getMax());
    measurement("VMIN", record -> record.volts().getMin());
    measurement("VAVerage", record -> record.volts().getAverage());
    measurement("VRMS", ScopeRecord::rms);
    measurement("FREQuency", ScopeRecord::frequency);
  }

  private void measurement(String name, ToDoubleFunction<ScopeRecord> value) {
    number(
        "MEASure:" + name + "?",
        request -> {
          Channel channel = channels.get(request.hasMore() ? request.choice(CHANNELS) : 0);
          ScopeRecord record = channel.record();
          return !channel.shown || record.isClipped()
              ? SimulatedInstrument.OVERLOAD
              : value.applyAsDouble(record);
        });
  }

  private void addWaveform() {
    Supplier<ScopeRecord> record = () -> channels.get(source).record();
    scpi.on("WAVeform:SOURce", request -> source = request.choice(CHANNELS));
    scpi.answer("WAVeform:SOURce?", request -> "CHAN" + (source + 1));
    scpi.on("WAVeform:FORMat", request -> request.choice("BYTE"));
    scpi.answer("WAVeform:FORMat?", request -> "BYTE");
    scpi.on("WAVeform:POINts", request -> points = (int) request.number(100, 1_000_000));
    scpi.answer("WAVeform:POINts?", request -> Integer.toString(points));
    number("WAVeform:XINCrement?", request -> record.get().interval());
    number(
        "WAVeform:XORigin?", request -> -record.get().interval() * record.get().codes().length / 2);
    number("WAVeform:YINCrement?", request -> record.get().step());
    number("WAVeform:YORigin?", request -> record.get().offset());
    scpi.answer("WAVeform:YREFerence?", request -> Integer.toString(ScopeRecord.MIDDLE));
    scpi.answer("WAVeform:DATA?", request -> SimulatedInstrument.blockOf(record.get().codes()));
  }

  /** Takes as long as the screen is wide, so that a dropout in that time is seen. */
  private void capture(Request request) {
    while (request.hasMore()) {
      channels.get(request.choice(CHANNELS)).shown = true;
    }
    Duration span = Duration.ofNanos(Math.round(DIVISIONS * timeScale * 1e9));
    long looks = Math.max(1, Math.min(Math.min(points, MOST_LOOKS), span.dividedBy(LOOK_PERIOD)));
    for (Channel channel : channels) {
      List<Waveform> moments = new ArrayList<>();
      for (long look = 0; look < looks; look++) {
        scheduler.after(
            span.multipliedBy(look).dividedBy(looks),
            () -> {
              moments.add(channel.input.voltage());
              if (moments.size() == looks) {
                channel.held = Optional.of(channel.recordOf(moments));
              }
            });
      }
    }
    request.takes(span);
  }
}
