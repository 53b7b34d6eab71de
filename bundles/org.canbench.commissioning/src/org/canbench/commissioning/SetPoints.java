package org.canbench.commissioning;

import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.device.DeviceType;
import org.canbench.model.Address;
import org.canbench.model.ObjectDictionary;

/** Tells the objects that make a device act from those that configure it. */
final class SetPoints {
  private static final int CONTROLWORD = 0x6040;
  private static final int AXIS_STEP = 0x800;

  /** By device profile: the targets of CiA 402, and the outputs of CiA 401. */
  private static final Map<Integer, Set<Integer>> OF_PROFILE =
      Map.of(
          402, Set.of(CONTROLWORD, 0x6042, 0x6071, 0x607A, 0x60C1, 0x60FF),
          401, Set.of(0x6200, 0x6220, 0x6300, 0x6320, 0x6410, 0x6411, 0x6412, 0x6413));

  private SetPoints() {}

  /** An RPDO's objects count whether or not it is on. */
  static boolean includes(Address address, ObjectDictionary file, DeviceType type) {
    return Stream.of(file, type.dictionary())
        .anyMatch(known -> ofProfile(address, known) || isReceived(address, known));
  }

  static boolean ofProfile(Address address, ObjectDictionary file) {
    int profile = (int) (file.integer(Address.of(0x1000)).orElse(0) & 0xFFFF);
    int index = address.index();
    int onFirstAxis =
        profile == 402 && index >= 0x6000 && index < 0xA000 ? 0x6000 + index % AXIS_STEP : index;
    return index == CONTROLWORD || OF_PROFILE.getOrDefault(profile, Set.of()).contains(onFirstAxis);
  }

  private static boolean isReceived(Address address, ObjectDictionary file) {
    return file.pdos().stream()
        .filter(pdo -> !pdo.transmit())
        .flatMap(pdo -> PdoSettings.of(file, pdo).mapping().items().stream())
        .anyMatch(item -> item.address().equals(address));
  }
}
