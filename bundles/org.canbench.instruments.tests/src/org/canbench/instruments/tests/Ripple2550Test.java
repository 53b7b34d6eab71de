package org.canbench.instruments.tests;

import static org.canbench.testing.TextAssertions.assertContains;

import java.io.IOException;
import org.canbench.testing.Frames;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Ripple2550Test {
  private static final String BENCH =
      "node ripple: Ripple2550 id 0x10 on main\n"
          + "part feed: VoltageSource\n"
          + "part sink: Load\n"
          + "simulate feed.dc = 102 V\n"
          + "wire feed.output to ripple.input\n"
          + "wire ripple.output to sink.input\n";

  @ParameterizedTest
  @ValueSource(
      strings = {
        // The short frames of the manual: amplitude, frequency, wave type.
        ">610#40525000 <590#435250000000A040 >610#235250006666AE41 <590#60525000. >610#40525000"
            + " <590#435250006666AE41",
        ">610#235250015077563F <590#60525001. >610#40525001 <590#435250015077563F",
        ">610#40535000 <590#4F53500001. >610#2F53500001 <590#60535000. >610#2F53500002"
            + " <590#8053500030000906",
        // OS commands, with 0x60 as the answer to reads of status and reply.
        ">610#2F23100140 <590#60231001. >610#40231002 <590#60231002. >610#40231003 <590#60231003."
            + " >610#40072000 <590#430720000000D242",
        ">610#2F23100140 >610#2F23100141 >610#40072000 <590#43072000. >610#2F23100177 >610#40231002"
            + " <590#6023100202.",
        // The shared rate; enabling with the manual's 0x2F; mapping in four steps; disabling.
        ">610#40001805 <590#4B00180564. >610#2B0018050A00 <590#60001805. >610#2B0018050400"
            + " <590#8000180532000906",
        ">610#2B0018051400 >610#2F01180190020040 <590#60011801. 15 !290 5 <290#0000CC4200000000"
            + " >610#2F011801900200C0 100 !290",
        ">610#2F001A0000 >610#23001A0120000620 >610#23001A0220000420 >610#2F001A0002 <590#60001A00."
            + " >610#2300180190010040 <190#0000CC420000A040",
        // Resetting the TPDOs, and all else, takes a moment.
        ">610#2B0018050A00 >610#2F2310011F >610#40231002 <590#60231002FF. 50 >610#40231002"
            + " <590#60231002. >610#40001805 <590#4B00180564.",
        ">610#235250006666AE41 >000#8110 >610#40525000 <590#435250006666AE41 >610#2F231001DF"
            + " <590#60231001. 50 >000#8110 >610#40525000 <590#435250000000A040",
        // Identifiers follow the node ID at a reset, unless 0x22 has forbidden it.
        ">610#23001801A0010040 >000#8210 >610#40001801 <590#4300180190010040",
        ">610#2F23100122 50 >610#23001801A0010040 >000#8210 >610#40001801 <590#43001801A0010040"
            + " >610#2F23100123 50 >000#8210 >610#40001801 <590#4300180190010040",
        // The node ID of a single device.
        ">000#8010 >7E5#0401 <7E4#44 >7E5#111A <7E4#110000 >7E5#0400 >000#8210 <71A#00 250 <71A#05"
            + " 250 <09A#000000000000"
      })
  void speaksAsItsManual(String steps) throws IOException {
    new Script(BENCH).play(steps);
  }

  @Test
  void localControlRefusesTheOutputButNotTheTpdos() throws IOException {
    new Script(BENCH + "simulate ripple.remote = false")
        .play(">610#2F23100140 <590#8023100121000008 >610#2B0018050A00 <590#60001805.");
  }

  @Test
  void aCapacitorLimitsTheAmplitudeToWhatTheLoadDraws() throws IOException {
    // 10 A / (2 pi * 20 kHz * 39.79 uF) is 2 V, although 5 V are asked for.
    Script script = new Script(BENCH + "simulate sink.capacitance = 39.78874 uF");
    script.play(">610#2F23100140 >610#40072000 <590#430720000000CC42");
  }

  @Test
  void overheatingSwitchesOffAndIsRepeatedUntilItHasCooled() throws IOException {
    Script script = new Script(BENCH + "simulate ripple.heatsink = 10");
    script.play(
        ">610#2F23100140 26000 <090#004209750000 <090#004209750000 >610#40072000 <590#43072000."
            + " >610#2F23100140 >610#40231002 <590#6023100202. 30000 <090#000000000000"
            + " >610#2F23100140 >610#40231002 <590#60231002.");
    assertContains(
        script.decode(Frames.all("090#004209740000", "090#108111B10000")),
        "FET module too hot",
        "CAN frames were lost");
  }
}
