package org.canbench.instruments;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.stream.IntStream;
import org.canbench.simulation.BehaviourContext;
import org.canbench.simulation.SimulatedNode;
import org.canbench.simulation.Waveform;

/** An easYgen with its engine and generator: start, stop, set points and alarms. */
final class Genset {
  static final int PROTOCOL_OF_3000 = 5003;
  static final int PROTOCOL_OF_2000 = 5100;
  static final int NO_KNOWN_PROTOCOL = 0;

  private static final double RATED_WATTS = 200_000;
  private static final Duration TICK = Duration.ofMillis(100);
  private static final int START = 1;
  private static final int STOP = 1 << 1;
  private static final int ACKNOWLEDGE = 1 << 4;
  private static final int AUTOMATIC = 1;
  private static final double RATED_HERTZ = 50;
  private static final double RATED_VOLTS = 400;
  private static final double RPM_PER_HERTZ = 30;

  /** The bits of control word 2, each with the parameter that it puts in force. */
  private enum SetPoint {
    VOLTAGE(4, 510, 1),
    FREQUENCY(5, 509, 0.01),
    POWER_FACTOR(6, 508, 0.001),
    POWER(7, 507, 100);

    private final int bit;
    private final int id;
    private final double step;

    SetPoint(int bit, int id, double step) {
      this.bit = bit;
      this.id = id;
      this.step = step;
    }
  }

  private final SimulatedNode node;
  private final double rpmPerTick;
  private final double baseLoad;
  private final int mode;
  private final boolean hasRating;
  private int controlWord;
  private boolean wanted;
  private double rpm;
  private double watts;
  private int alarm;
  private boolean horn;

  /** {@code protocol} is the data protocol whose first pages it fills with its values. */
  Genset(BehaviourContext context, int protocol) {
    node = context.node();
    rpmPerTick =
        RATED_HERTZ * RPM_PER_HERTZ * TICK.toMillis() / context.time("startTime").toMillis();
    baseLoad = context.number("load");
    mode = context.flag("automatic") ? AUTOMATIC : 4;
    new WoodwardControl(context).show(protocol, this::fill);
    node.onWrite(WoodwardControl.parameter(503), word -> obey((int) word));
    node.onWrite(
        WoodwardControl.parameter(522),
        id -> {
          if (id == alarm) {
            alarm = 0;
            horn = false;
          }
        });
    node.onRead(WoodwardControl.parameter(10100), () -> rpm);
    hasRating = protocol == PROTOCOL_OF_3000;
    if (hasRating) {
      node.onRead(WoodwardControl.parameter(160), () -> 1000 * powerFactor());
      node.onRead(WoodwardControl.parameter(170), () -> 10 * wyeVolts());
      IntStream.rangeClosed(111, 113)
          .forEach(id -> node.onRead(WoodwardControl.parameter(id), () -> 1000 * amperes()));
    }
    context.port("horn").drive(() -> Waveform.direct(horn ? 5 : 0));
    context.scheduler().every(TICK, this::advance);
    int coming = (int) context.number("alarm");
    if (coming != 0) {
      context
          .scheduler()
          .after(
              context.time("alarmTime"),
              () -> {
                alarm = coming;
                horn = true;
                wanted = false;
              });
    }
  }

  private void obey(int word) {
    int rising = word & ~controlWord;
    controlWord = word;
    if ((rising & ACKNOWLEDGE) != 0) {
      alarm = horn ? alarm : 0;
      horn = false;
    }
    if (mode == AUTOMATIC) {
      wanted = (word & STOP) == 0 && (wanted || (rising & START) != 0 && alarm == 0);
    }
  }

  private double inForce(SetPoint point, double otherwise) {
    return ((int) node.get(WoodwardControl.parameter(504)) >> point.bit & 1) == 0
        ? otherwise
        : node.get(WoodwardControl.parameter(point.id)) * point.step;
  }

  private void advance() {
    rpm =
        towards(
            rpm, wanted ? RPM_PER_HERTZ * inForce(SetPoint.FREQUENCY, RATED_HERTZ) : 0, rpmPerTick);
    double rated = hasRating ? 100 * node.get(WoodwardControl.parameter(1752)) : RATED_WATTS;
    watts =
        isExcited()
            ? towards(
                watts, Math.max(0, Math.min(rated, inForce(SetPoint.POWER, baseLoad))), rated / 50)
            : 0;
  }

  private static double towards(double value, double goal, double step) {
    return value + Math.max(-step, Math.min(step, goal - value));
  }

  private boolean isExcited() {
    return wanted && rpm >= 0.9 * RATED_HERTZ * RPM_PER_HERTZ;
  }

  private double wyeVolts() {
    return isExcited() ? inForce(SetPoint.VOLTAGE, RATED_VOLTS) / Math.sqrt(3) : 0;
  }

  private double powerFactor() {
    return watts == 0 ? 1 : inForce(SetPoint.POWER_FACTOR, 1);
  }

  private double amperes() {
    double divisor = 3 * wyeVolts() * Math.abs(powerFactor());
    return divisor == 0 ? 0 : watts / divisor;
  }

  private void fill(int mux, ByteBuffer bytes) {
    switch (mux) {
      case 0 -> bytes.putShort((short) Math.round(rpm)).putShort((short) mode);
      case 1 ->
          bytes
              .putShort((short) Math.round(1000 * powerFactor()))
              .putInt((int) Math.round(10 * wyeVolts()));
      case 11, 12, 13 -> bytes.putInt(3, (int) Math.round(1000 * amperes()));
      default -> {}
    }
  }
}
