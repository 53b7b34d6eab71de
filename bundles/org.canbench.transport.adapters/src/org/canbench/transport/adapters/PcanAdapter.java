package org.canbench.transport.adapters;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.transport.BitRate;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.live.Adapter;
import org.canbench.transport.live.BusUri;

/** PEAK's USB adapters, through the PCAN-Basic library. */
public final class PcanAdapter implements Adapter {
  private static final int CHANNELS = 16;

  /** The library's code for each bit rate in kbit/s. */
  private static final Map<Integer, Integer> RATES =
      new TreeMap<>(
          Map.of(
              1000, 0x0014, 800, 0x0016, 500, 0x001C, 250, 0x011C, 125, 0x031C, 100, 0x432F, 50,
              0x472F, 20, 0x532F, 10, 0x672F));

  private final PcanSystem system;
  private final List<String> libraries;

  public PcanAdapter() {
    this(PcanSystem.current(), PcanSystem.current().libraries());
  }

  /** Takes the names or paths under which the library is tried, and the system that it is for. */
  public PcanAdapter(PcanSystem system, List<String> libraries) {
    this.system = system;
    this.libraries = libraries;
  }

  @Override
  public String scheme() {
    return "pcan";
  }

  @Override
  public String title() {
    return "PEAK PCAN-Basic: pcan:usbN[?listen-only]";
  }

  @Override
  public List<String> limitations() {
    return List.of(
        "USB channels 1 to 16, classic CAN only. It needs a bit rate.",
        "It tells that frames were lost, but not how many.",
        "On macOS it reports no error frames, and confirms no frame.");
  }

  private static short handleOf(int channel) {
    return (short) (channel <= 8 ? 0x50 + channel : 0x500 + channel);
  }

  @Override
  public Set<Ability> abilities() {
    return Set.of(Ability.BIT_RATE, Ability.LISTEN_ONLY);
  }

  @Override
  public List<Found> find() throws BusException {
    PcanBasic pcan = PcanBasic.load(libraries, system);
    List<Found> found = new ArrayList<>();
    for (int channel = 1; channel <= CHANNELS; channel++) {
      int[] condition = new int[1];
      if (PcanBasic.succeeded(
              pcan.getValue(handleOf(channel), PcanBasic.CHANNEL_CONDITION, condition, 4))
          && condition[0] != 0) {
        found.add(new Found("pcan:usb" + channel, condition[0] == 1 ? "free" : "in use"));
      }
    }
    return found;
  }

  @Override
  public Opener prepare(BusUri uri, String name, BusSettings settings) {
    OptionalInt bitRate = settings.bitRate();
    uri.allowOptions("listen-only");
    Matcher place = Pattern.compile("(?i)(?:PCAN_)?usb(?:bus)?([1-9]|1[0-6])").matcher(uri.place());
    if (!place.matches()) {
      throw new IllegalArgumentException("write it as pcan:usb1 to pcan:usb" + CHANNELS);
    }
    if (bitRate.isEmpty()) {
      throw new IllegalArgumentException(
          "a PCAN adapter needs the bit rate, such as --bitrate 500k");
    }
    BitRate.requireAmong(RATES.keySet(), bitRate, "PCAN");
    return () ->
        new PcanLink(
            PcanBasic.load(libraries, system),
            system,
            handleOf(Integer.parseInt(place.group(1))),
            RATES.get(bitRate.getAsInt() / 1000).shortValue(),
            uri.option("listen-only").isPresent());
  }
}
