package org.canbench.installation.live;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.canbench.canopen.drive.DriveMode;
import org.canbench.canopen.drive.DriveState;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.connection.NodeLink;
import org.canbench.device.DeviceValues;
import org.canbench.device.Node;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.ValueException;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.transport.TaskLoop;

/** A CiA 402 drive, worked by hand over SDO. Failures are ValueExceptions in words. */
final class RemoteDrive {
  static final Address CONTROLWORD = Address.of(0x6040);
  static final Address STATUSWORD = Address.of(0x6041);
  static final Address POSITION = Address.of(0x6064);
  static final Address TARGET_POSITION = Address.of(0x607A);
  static final int ENABLED = 0x0F;
  static final int HALT = 0x100;
  static final Duration PATIENCE = Duration.ofSeconds(10);

  private static final Address MODE = Address.of(0x6060);
  private static final Address MODE_DISPLAY = Address.of(0x6061);
  private static final Address SUPPORTED_MODES = Address.of(0x6502);
  private static final int TARGET_REACHED = 0x400;
  private static final Duration POLL = Duration.ofMillis(20);
  private static final Duration REST = Duration.ofMillis(100);
  private static final int MOST_DRIFT = 5;
  private static final int FIRST_HOLDING_OPTION = 5;

  final Node node;
  final DriveSettings settings;
  final TaskLoop loop;
  private final NodeLink link;
  private final NodeReader reader;

  /** No transfer is given up, since it may be the one that stops the axis. */
  RemoteDrive(Node node, NodeLink link) {
    this.node = node;
    settings = new DriveSettings(node);
    this.link = link;
    loop = link.bus().loop();
    reader = new NodeReader(node, link, () -> false);
  }

  DeviceValues values() {
    return new DeviceValues(node, reader);
  }

  boolean canRead(Address address) {
    return entry(address).filter(DictionaryEntry::isReadable).isPresent();
  }

  boolean canWrite(Address address) {
    return entry(address).filter(DictionaryEntry::isWritable).isPresent();
  }

  private Optional<DictionaryEntry> entry(Address address) {
    return node.dictionary().flatMap(dictionary -> dictionary.entry(address));
  }

  long read(Address address) {
    return values().read(node.entry(address)).quantity().amount().longValue();
  }

  void write(Address address, long value) {
    byte[] bytes = ObjectCodec.write(node.entry(address), Quantity.of(value));
    try {
      link.sdo(node.endpoint(), node.endpoint().settings(), () -> false).write(address, bytes);
    } catch (SdoException e) {
      throw new ValueException(node.name() + " " + e.explain("the write to " + address));
    }
  }

  void control(int word) {
    write(CONTROLWORD, word | settings.vendorBits());
  }

  boolean shows(int bits) {
    return (read(STATUSWORD) & bits) != 0;
  }

  boolean isIn(DriveState... states) {
    return DriveState.of((int) read(STATUSWORD)).filter(List.of(states)::contains).isPresent();
  }

  boolean isIn(DriveMode mode) {
    Address shown = canRead(MODE_DISPLAY) ? MODE_DISPLAY : MODE;
    return canRead(shown) && read(shown) == mode.number();
  }

  boolean offers(DriveMode mode) {
    long offered = canRead(SUPPORTED_MODES) ? read(SUPPORTED_MODES) : 0;
    boolean reachable = canWrite(MODE) || isIn(mode) || !canRead(MODE_DISPLAY) && !canRead(MODE);
    return reachable && canWrite(mode.target()) && (offered == 0 || (offered & mode.offer()) != 0);
  }

  /** False if the time has passed, or the caller has given up. */
  boolean waitFor(BooleanSupplier condition, Duration time, BooleanSupplier givenUp) {
    Duration end = loop.now().plus(time);
    while (!condition.getAsBoolean()) {
      if (loop.runUntil(givenUp, POLL) || loop.now().compareTo(end) > 0) {
        return false;
      }
    }
    return true;
  }

  /** False if the caller has given up. {@code failure} follows the name of the drive. */
  boolean require(BooleanSupplier condition, String failure, BooleanSupplier givenUp) {
    if (!waitFor(condition, PATIENCE, givenUp) && !givenUp.getAsBoolean()) {
      throw complaint(failure);
    }
    return !givenUp.getAsBoolean();
  }

  ValueException complaint(String failure) {
    int word = (int) read(STATUSWORD);
    return new ValueException(
        "%s %s: it is in %s (statusword 0x%04X)"
            .formatted(
                node.name(),
                failure,
                DriveState.of(word).map(state -> "the state " + state).orElse("no known state"),
                word));
  }

  boolean stands() {
    boolean saysSo = !isIn(DriveState.OPERATION_ENABLED) || shows(TARGET_REACHED);
    if (!canRead(POSITION)) {
      return saysSo;
    }
    long first = read(POSITION);
    loop.runFor(REST);
    long drift = Math.abs(read(POSITION) - first);
    // A fine encoder never rests, so the drive's word counts within its own window.
    Address window = Address.of(0x6067);
    return drift <= MOST_DRIFT
        || saysSo && canRead(window) && drift <= read(window) && read(window) < Integer.MAX_VALUE;
  }

  /** In some drives for two motors, the targets are arrays, which nothing here would clear. */
  boolean hasOneAxis() {
    return entry(new Address(0x60FF, 1)).or(() -> entry(new Address(0x6042, 1))).isEmpty();
  }

  /** Only for an enabled drive, since the word would enable any other. */
  void halt() {
    // Without torque the load would fall, so a speed of zero takes over.
    if (settings.holding()
        && canWrite(MODE)
        && (isIn(DriveMode.PROFILE_TORQUE) || isIn(DriveMode.CYCLIC_TORQUE))) {
      DriveMode next =
          offers(DriveMode.PROFILE_VELOCITY)
              ? DriveMode.PROFILE_VELOCITY
              : DriveMode.PROFILE_POSITION;
      clear(DriveMode.PROFILE_VELOCITY.target());
      write(MODE, next.number());
      waitFor(() -> isIn(next), PATIENCE, () -> false);
      if (!isIn(DriveState.OPERATION_ENABLED)) {
        return;
      }
    }
    control(ENABLED | HALT | (isIn(DriveMode.VELOCITY) ? 0x70 : 0));
    clearTargets();
  }

  /** Whether the motor keeps its power after a quick stop. */
  boolean holdsAfterQuickStop() {
    Address option = Address.of(0x605A);
    return canRead(option) && read(option) >= FIRST_HOLDING_OPTION;
  }

  void writeStartMode() {
    if (settings.startMode() != 0 && canWrite(MODE)) {
      write(MODE, settings.startMode());
    }
  }

  /** Leaves nothing that an enabled drive would follow at once. */
  void clearTargets() {
    for (int index : new int[] {0x60FF, 0x6042, 0x6071, 0x60B1}) {
      clear(Address.of(index));
    }
    if (isIn(DriveMode.CYCLIC_TORQUE)) {
      clear(Address.of(0x60B2));
    }
  }

  private void clear(Address target) {
    if (canWrite(target) && (!canRead(target) || read(target) != 0)) {
      write(target, 0);
    }
  }

  void targetThisPosition() {
    if (canWrite(TARGET_POSITION) && canRead(POSITION)) {
      clear(Address.of(0x60B0));
      write(TARGET_POSITION, read(POSITION));
    } else if (isIn(DriveMode.CYCLIC_POSITION)) {
      throw complaint("could jump, since its EDS does not let 0x6064 be copied to 0x607A");
    }
  }

  /** For an enabled drive, whose axis is stopped first. False if the caller has given up. */
  boolean changeMode(DriveMode mode, BooleanSupplier givenUp) {
    if (!canWrite(MODE) || isIn(mode)) {
      return true;
    }
    halt();
    if (!require(this::stands, "does not stand", givenUp) || !isIn(DriveState.OPERATION_ENABLED)) {
      return false;
    }
    // Some drives refuse a new mode during a halt. It stays only if an old move could resume.
    if (!isIn(DriveMode.PROFILE_POSITION)) {
      control(ENABLED);
      loop.runFor(POLL);
    }
    write(MODE, mode.number());
    return require(
        () -> isIn(mode) || !canRead(MODE_DISPLAY), "did not change to " + mode + " mode", givenUp);
  }
}
