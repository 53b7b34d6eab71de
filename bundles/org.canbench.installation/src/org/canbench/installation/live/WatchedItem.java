package org.canbench.installation.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.canbench.commissioning.LiveDevice;
import org.canbench.device.DeviceValues;
import org.canbench.device.Node;
import org.canbench.device.coding.Layout;
import org.canbench.device.coding.Signal;
import org.canbench.device.value.Value;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.TypedValue;

/** Reads one item of a node, and names the bits and choices that its description has. */
final class WatchedItem {
  /** The value, and the words for it. */
  record Shown(Value value, String text) {}

  private final Node node;
  private final LiveDevice.Item item;
  private final List<Signal> named;

  WatchedItem(Node node, LiveDevice.Item item) {
    this.node = node;
    this.item = item;
    boolean whole =
        item.member()
            .map(member -> member instanceof Signal signal && !signal.isPartOfObject())
            .orElse(true);
    Optional<Address> address = item.entry().map(DictionaryEntry::address).filter(any -> whole);
    named =
        node.description().values(Signal.class).stream()
            .filter(signal -> address.isPresent() && item.member().orElse(null) != signal)
            .filter(signal -> signal.entry().map(DictionaryEntry::address).equals(address))
            .filter(
                signal ->
                    signal.origin().coding().isFlag() || signal.origin().coding().isEnumerated())
            .toList();
  }

  Shown read(DeviceValues.Source source) {
    DeviceValues values = new DeviceValues(node, source);
    if (item.member().isEmpty()) {
      DictionaryEntry entry = item.entry().orElseThrow();
      return new Shown(
          values.read(entry), TypedValue.brief(source.object(entry), entry) + namesIn(values));
    }
    Value value = values.read(item.member().get());
    if (item.member().get() instanceof Layout && value instanceof Value.Fields fields) {
      value = fields.values().get(item.field());
    }
    return new Shown(value, value + namesIn(values));
  }

  /** The flags that are set, and the choices. */
  private String namesIn(DeviceValues values) {
    List<String> names = new ArrayList<>();
    for (Signal signal : named) {
      Value value = values.read(signal);
      if (!(value instanceof Value.Flag flag)) {
        names.add(signal.name() + " = " + value);
      } else if (flag.set()) {
        names.add(signal.name());
      }
    }
    return names.isEmpty() ? "" : " (" + String.join(", ", names) + ")";
  }
}
