package org.canbench.commissioning;

import java.util.Comparator;
import java.util.List;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.sdo.SdoException;
import org.canbench.device.DeviceType;
import org.canbench.device.SdoEndpoint;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.Facts;
import org.canbench.model.TypedValue;

/** The kinds of device that a project knows, the most telling first. */
public record Catalog(List<DeviceType> types) {
  /** By vendor and product. Where a file states no product, the name must not speak against it. */
  public DeviceType typeOf(Identity identity, String name) {
    return types.stream()
        .filter(
            type ->
                type.couldBe(identity)
                    && (isNamed(type, name)
                        || type.identity().vendor() != 0
                            && (type.identity().product() != 0 || name.isBlank())))
        .max(
            Comparator.comparing((DeviceType type) -> type.identity().product() != 0)
                .thenComparing(type -> isNamed(type, name))
                .thenComparing(type -> type.identity().revision() == identity.revision()))
        .orElse(DeviceType.UNKNOWN);
  }

  /** Asks the node what it is. */
  public DeviceType typeAt(Master master, int nodeId) throws CommissioningException {
    SdoEndpoint endpoint = master.endpoint(nodeId, DeviceType.UNKNOWN);
    long[] parts = new long[Identity.PARTS];
    for (int part = 0; part < Identity.PARTS - 1; part++) {
      try {
        parts[part] =
            master.node(endpoint).read(new Address(0x1018, part + 1), DataType.UNSIGNED32);
      } catch (SdoException e) {
        if (e.kind() != SdoException.Cause.REFUSED) {
          throw new CommissioningException(master.explain(endpoint, "the read of its identity", e));
        }
      }
    }
    try {
      return typeOf(
          Identity.of(parts),
          TypedValue.format(master.node(endpoint).read(Address.of(0x1008)), DataType.VISIBLE_STRING)
              .strip());
    } catch (SdoException e) {
      return typeOf(Identity.of(parts), "");
    }
  }

  private static boolean isNamed(DeviceType type, String name) {
    return !name.isBlank()
        && type.dictionary()
            .entry(Address.of(0x1008))
            .map(DictionaryEntry::valueText)
            .or(() -> Facts.get(type.dictionary().file(), Facts.DEVICE_INFO, "ProductName"))
            .filter(name::equalsIgnoreCase)
            .isPresent();
  }
}
