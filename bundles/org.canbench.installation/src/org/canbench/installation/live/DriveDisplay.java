package org.canbench.installation.live;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.canopen.drive.DriveMode;
import org.canbench.canopen.drive.DriveState;
import org.canbench.device.Node;
import org.canbench.device.coding.Signal;
import org.canbench.device.value.ValueType;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;

/** What the drive panel shows of one drive, from watches of its own. Any thread may use it. */
public final class DriveDisplay {
  private static final int ERROR_CODE = 0x603F;
  private static final int STATUSWORD = 0x6041;
  private static final int MODE_DISPLAY = 0x6061;
  private static final int FAULT_OR_WARNING = 0x88;

  private final Node node;
  private final Watches watches = new Watches();
  private final Optional<Watch> position;
  private final Optional<Watch> speed;

  /** Sends nothing. */
  public DriveDisplay(Node node) {
    this.node = node;
    position = watchOf("position", 0x6064);
    speed = watchOf("velocity", 0x606C).or(() -> watchOf("inverterSpeed", 0x6044));
    watches.set(
        Stream.of(watchOf(STATUSWORD), watchOf(MODE_DISPLAY), watchOf(ERROR_CODE), position, speed)
            .flatMap(Optional::stream)
            .toList());
  }

  /** A profile is not needed: an EDS with the two words will do. */
  public static boolean isDrive(Node node) {
    return node.dictionary()
        .filter(file -> file.entry(RemoteDrive.CONTROLWORD).isPresent())
        .flatMap(file -> file.entry(RemoteDrive.STATUSWORD))
        .isPresent();
  }

  static Optional<Signal> signal(Node node, String name) {
    return node.description().values(Signal.class).stream()
        .filter(signal -> signal.name().equals(name) && signal.entry().isPresent())
        .findFirst();
  }

  private Optional<Watch> watchOf(int index) {
    return node.dictionary()
        .flatMap(file -> file.entry(Address.of(index)))
        .filter(DictionaryEntry::isReadable)
        .map(entry -> new Watch(node.name(), entry.address().toString()));
  }

  private Optional<Watch> watchOf(String name, int index) {
    return signal(node, name).map(any -> new Watch(node.name(), name)).or(() -> watchOf(index));
  }

  public Node node() {
    return node;
  }

  public Watches watches() {
    return watches;
  }

  private Optional<Integer> number(int index) {
    return watchOf(index)
        .flatMap(watches::newest)
        .flatMap(Sample::value)
        .map(value -> value.quantity().amount().intValue());
  }

  /** Empty while it is not known. */
  public Optional<DriveState> state() {
    return number(STATUSWORD).flatMap(DriveState::of);
  }

  /** The word with the names of its common bits, or why there is none. */
  public String statusword() {
    List<String> names = List.of("voltage", "", "", "warning", "", "remote", "reached", "limit");
    return number(STATUSWORD)
        .map(
            word -> {
              StringBuilder text = new StringBuilder("0x%04X".formatted(word));
              for (int i = 0; i < names.size(); i++) {
                if ((word >> 4 + i & 1) != 0 && !names.get(i).isEmpty()) {
                  text.append(", ").append(names.get(i));
                }
              }
              return text.toString();
            })
        .orElseGet(() -> textOf(watchOf(STATUSWORD)));
  }

  public String mode() {
    return number(MODE_DISPLAY)
        .map(
            number ->
                DriveMode.of(number)
                    .map(DriveMode::toString)
                    .orElse(number == 0 ? "none" : "the vendor's mode " + number))
        .orElse("");
  }

  public String position() {
    return textOf(position);
  }

  public String speed() {
    return textOf(speed);
  }

  /** Empty text unless the drive shows a fault or a warning. */
  public String error() {
    return number(ERROR_CODE)
        .filter(code -> code != 0 && (number(STATUSWORD).orElse(0) & FAULT_OR_WARNING) != 0)
        .map(node::explain)
        .orElse("");
  }

  /** The unit in which a jog's speed is typed; empty text for the drive's own steps. */
  public String jogUnit() {
    return Jog.speedSignal(node).map(Signal::type).orElse(null) instanceof ValueType.Measured type
        ? type.unit().symbol()
        : "";
  }

  private String textOf(Optional<Watch> watch) {
    return watch.isEmpty()
        ? "not in the EDS"
        : watches
            .newest(watch.get())
            .map(sample -> sample.value().map(String::valueOf).orElse(sample.text()))
            .orElse("");
  }
}
