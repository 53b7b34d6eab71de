package org.canbench.transport.adapters;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.live.Adapter;
import org.canbench.transport.live.BusUri;

/** The CAN interfaces of a Linux kernel. */
public final class SocketCanAdapter implements Adapter {
  static final Path INTERFACES = Path.of("/sys/class/net");

  private static final String CAN_HARDWARE = "280";

  @Override
  public String scheme() {
    return "socketcan";
  }

  @Override
  public String title() {
    return "Linux SocketCAN: socketcan:INTERFACE";
  }

  @Override
  public List<String> limitations() {
    return List.of(
        "Linux only.",
        "Bit rates and sample points are set, and bus-off is ended, with 'ip link'.");
  }

  @Override
  public Set<Ability> abilities() {
    return Set.of(Ability.FD);
  }

  @Override
  public List<Found> find() throws BusException {
    requireLinux();
    return Arrays.stream(Objects.requireNonNullElse(INTERFACES.toFile().list(), new String[0]))
        .sorted()
        .filter(name -> attribute(name, "type").equals(CAN_HARDWARE))
        .map(
            name ->
                new Found(
                    "socketcan:" + name,
                    attribute(name, "operstate").equals("down") ? "down" : "up"))
        .toList();
  }

  /** Empty where the kernel has no answer. */
  static String attribute(String name, String attribute) {
    try {
      return Files.readString(INTERFACES.resolve(name).resolve(attribute)).strip();
    } catch (IOException e) {
      return "";
    }
  }

  @Override
  public Opener prepare(BusUri uri, String name, BusSettings settings) {
    uri.allowOptions();
    if (!uri.place().matches("[\\w.-]{1,15}")) {
      throw new IllegalArgumentException("write it as socketcan:INTERFACE, such as socketcan:can0");
    }
    return () -> {
      requireLinux();
      try {
        return new SocketCanLink(uri.place(), settings);
      } catch (LinkageError e) {
        throw NativeCode.cannotLoad("JNA", "jna.tmpdir", e);
      }
    };
  }

  private static void requireLinux() throws BusException {
    if (!System.getProperty("os.name").startsWith("Linux")) {
      throw new BusException(
          "SocketCAN exists only on Linux; use pcan:, slcan: or socketcand:// here");
    }
  }
}
