package org.canbench.installation.live;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.commissioning.LiveDevice;
import org.canbench.device.Node;
import org.canbench.device.value.ValueException;
import org.canbench.model.Address;

/**
 * One value of a watch list, such as {@code drive.speed} or {@code drive.object 0x6041:0}.
 *
 * @param member a signal, a frame's or block's field such as "reading.temperature", an address, or
 *     an object's name in quotes
 */
public record Watch(String node, String member) {
  private static final Pattern FORM =
      Pattern.compile(
          "(?i)([^ .]+)\\.(?:object (?!plot$)([^ \"]+)|(?:object (?=\"))?(\".+\"|[^ \"]+))("
              + " plot)?");

  /** One line of a watch list. */
  public record Entry(Watch watch, boolean plotted) {
    /** Throws an IllegalArgumentException that says what is wrong. */
    public static Entry parse(String line) {
      Matcher parts = FORM.matcher(line.strip());
      Optional<String> member =
          !parts.matches()
              ? Optional.empty()
              : Optional.ofNullable(parts.group(3))
                  .or(() -> Address.parse(parts.group(2)).map(Address::toString));
      if (member.isEmpty()) {
        throw new IllegalArgumentException(
            "write an entry such as drive.speed, drive.object 0x6041:0 or drive.speed plot");
      }
      return new Entry(new Watch(parts.group(1), member.get()), parts.group(4) != null);
    }

    @Override
    public String toString() {
      return watch + (plotted ? " plot" : "");
    }
  }

  public static Watch of(Node node, LiveDevice.Item item) {
    return new Watch(node.name(), memberOf(item));
  }

  private static String memberOf(LiveDevice.Item item) {
    return item.member().isPresent()
        ? item.name()
        : item.entry().orElseThrow().address().toString();
  }

  /** Throws a ValueException if there is no such item, or it cannot be read. */
  LiveDevice.Item among(List<LiveDevice.Item> items) {
    LiveDevice.Item item =
        member.startsWith("\"")
            ? Names.find(
                member.substring(1, member.length() - 1),
                items.stream().filter(each -> each.member().isEmpty()).toList(),
                LiveDevice.Item::name,
                node + " has no object")
            : Names.find(member, items, Watch::memberOf, node + " has no value");
    if (!item.isReadable()) {
      throw new ValueException(this + " cannot be read");
    }
    return item;
  }

  @Override
  public String toString() {
    return node + (member.startsWith("0x") || member.startsWith("\"") ? ".object " : ".") + member;
  }
}
