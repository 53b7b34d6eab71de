package org.canbench.transport.adapters;

import com.fazecast.jSerialComm.SerialPort;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.canbench.transport.BitRate;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.live.Adapter;
import org.canbench.transport.live.BusUri;

/** Serial adapters that speak Lawicel's protocol, such as CANable, USBtin and CANUSB. */
public final class SlcanAdapter implements Adapter {
  /** In kbit/s, in the order of the commands S0 to S8. */
  static final List<Integer> RATES = List.of(10, 20, 50, 100, 125, 250, 500, 800, 1000);

  /** Those of the commands Y1 to Y5. */
  private static final Set<Integer> DATA_RATES =
      Set.of(1_000_000, 2_000_000, 3_000_000, 4_000_000, 5_000_000);

  @Override
  public String scheme() {
    return "slcan";
  }

  @Override
  public String title() {
    return "Serial SLCAN adapters: slcan:PORT[?baud=115200][&listen-only]";
  }

  @Override
  public List<String> limitations() {
    return List.of(
        "Frames are timed on arrival at the computer. Bus-off is not reported.",
        "A frame counts as sent once the adapter has it, even if no device acknowledges it.",
        "CAN FD needs a CANable 2 or a WeAct adapter. Sample points are fixed.",
        "A CANable can neither listen only nor do 800 kbit/s.",
        "Adapters that acknowledge nothing, such as CANable, cannot report errors or lost frames.",
        "Every serial port is listed, since asking could disturb another kind of device.");
  }

  @Override
  public Set<Ability> abilities() {
    return Set.of(Ability.FD, Ability.BIT_RATE, Ability.LISTEN_ONLY);
  }

  @Override
  public List<Found> find() throws BusException {
    try {
      SerialLibrary.load();
      return Arrays.stream(SerialPort.getCommPorts())
          .map(
              port ->
                  new Found(
                      "slcan:" + port.getSystemPortPath().replace("\\\\.\\", ""),
                      port.getPortDescription()))
          .toList();
    } catch (LinkageError e) {
      throw NativeCode.cannotLoad("jSerialComm", "java.io.tmpdir", e);
    }
  }

  @Override
  public Opener prepare(BusUri uri, String name, BusSettings settings) {
    uri.allowOptions("baud", BusUri.LISTEN_ONLY);
    String baud = uri.option("baud").orElse("115200");
    if (!baud.matches("[1-9]\\d{2,7}")) {
      throw new IllegalArgumentException("baud is the speed of the serial line, such as 115200");
    }
    BitRate.requireAmong(RATES, settings.bitRate(), "SLCAN");
    if (settings.isFd() && !DATA_RATES.contains(settings.dataBitRate().getAsInt())) {
      throw new IllegalArgumentException("SLCAN has the data bit rates 1, 2, 3, 4 and 5 Mbit/s");
    }
    return () -> {
      try {
        return new SlcanLink(
            new SerialLine(uri.place(), Integer.parseInt(baud)), settings, uri.isListenOnly());
      } catch (LinkageError e) {
        throw NativeCode.cannotLoad("jSerialComm", "java.io.tmpdir", e);
      }
    };
  }
}
