package org.canbench.installation.live;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.device.Node;
import org.canbench.device.PlannedPdo;
import org.canbench.device.coding.Field;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.device.coding.Signal;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.device.value.ValueType;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.Pdo;
import org.canbench.model.TypedValue;
import org.canbench.transport.Frame;

/**
 * A frame that a node receives, with the values that a user fills in: an RPDO or a described frame.
 */
public sealed interface FrameForm {
  /** One value to fill in. {@code hint} says what it takes. */
  record Blank(String name, String hint) {}

  String name();

  List<Blank> blanks();

  /**
   * Throws a ValueException for a value that is missing, unknown or out of range.
   *
   * @param device gives the scales and limits that depend on the device
   */
  Frame fill(Map<String, String> texts, ValueSource device);

  /** Its described frames, and its RPDOs as the bench's files map them. */
  static List<FrameForm> allOf(Node node) {
    return Stream.<FrameForm>concat(
            node.description().values(FrameLayout.class).stream()
                .filter(FrameLayout::isOutgoing)
                .map(layout -> new Described(node, layout)),
            node.configuration().stream()
                .flatMap(file -> PlannedPdo.of(node, file).stream())
                .filter(planned -> !planned.pdo().transmit())
                .map(planned -> new RpdoForm(node, planned.pdo(), planned.settings())))
        .toList();
  }

  /** A frame of the node's description. */
  record Described(Node node, FrameLayout layout) implements FrameForm {
    @Override
    public String name() {
      return layout.name();
    }

    private List<Field> fields() {
      return layout.variablePositions().mapToObj(layout.fields()::get).toList();
    }

    @Override
    public List<Blank> blanks() {
      return fields().stream()
          .map(
              field ->
                  new Blank(
                      field.name(),
                      field.type() + (field.fallback().isPresent() ? "; optional" : "")))
          .toList();
    }

    @Override
    public Frame fill(Map<String, String> texts, ValueSource device) {
      Map<String, Value> values = new HashMap<>();
      texts.forEach(
          (name, text) -> {
            Field field = Names.find(name, fields(), Field::name, name() + " has no field");
            if (values.put(field.name(), RpdoForm.parse(name, field.type(), text)) != null) {
              throw new ValueException(field.name() + " is given twice");
            }
          });
      for (Field field : fields()) {
        if (field.fallback().isEmpty() && !values.containsKey(field.name())) {
          throw new ValueException(name() + " needs a value for " + field.name());
        }
      }
      return layout.frame(layout.write(values, device), node.words());
    }
  }

  /** An RPDO. Each mapped object is given by its signals, its name or its address. */
  record RpdoForm(Node node, Pdo pdo, PdoSettings settings) implements FrameForm {
    @Override
    public String name() {
      return pdo.toString();
    }

    private List<DictionaryEntry> entries() {
      return settings.mapping().items().stream()
          .filter(item -> !item.isDummy())
          .flatMap(item -> node.dictionary().orElseThrow().entry(item.address()).stream())
          .distinct()
          .toList();
    }

    private List<Signal> signalsOf(DictionaryEntry entry) {
      return node.description().values(Signal.class).stream()
          .filter(signal -> signal.origin().coding().isReversible())
          .filter(
              signal ->
                  signal.entry().map(DictionaryEntry::address).equals(Optional.of(entry.address())))
          .toList();
    }

    /** An object with a signal for all of it is entered by that, and any other as a number. */
    @Override
    public List<Blank> blanks() {
      return entries().stream()
          .map(
              entry ->
                  signalsOf(entry).stream()
                      .filter(signal -> !signal.isPartOfObject())
                      .findFirst()
                      .map(signal -> new Blank(signal.name(), signal.type().toString()))
                      .orElseGet(
                          () ->
                              new Blank(
                                  entry.address().toString(), entry.name() + ", " + entry.type())))
          .toList();
    }

    @Override
    public Frame fill(Map<String, String> texts, ValueSource device) {
      if (!settings.cobId().isValid() || settings.mapping().bits() == 0) {
        throw new ValueException(pdo + " of " + node.name() + " is switched off, or maps nothing");
      } else if (settings.mapping().bits() > PdoMapping.MOST_BITS) {
        throw new ValueException(pdo + " of " + node.name() + " maps more than 64 bits");
      }
      Map<Address, byte[]> objects = new HashMap<>();
      Set<Address> whole = new HashSet<>();
      texts.forEach(
          (name, text) -> {
            Optional<Signal> signal =
                entries().stream()
                    .flatMap(entry -> signalsOf(entry).stream())
                    .filter(each -> each.name().equalsIgnoreCase(name))
                    .min(Comparator.comparing(each -> !each.name().equals(name)));
            DictionaryEntry entry =
                signal
                    .map(found -> node.entry(found.entry().orElseThrow().address()))
                    .orElseGet(() -> entryNamed(name));
            boolean part = signal.filter(Signal::isPartOfObject).isPresent();
            if (whole.contains(entry.address()) || !part && objects.containsKey(entry.address())) {
              throw new ValueException(ObjectCodec.describe(entry) + " is given twice");
            } else if (!part) {
              whole.add(entry.address());
            }
            byte[] before = objects.getOrDefault(entry.address(), new byte[entry.type().size()]);
            objects.put(
                entry.address(),
                signal
                    .map(
                        each ->
                            each.encode(
                                parse(name, each.type(), text), entry, () -> before, device))
                    .orElseGet(() -> bytesOf(entry, text)));
          });
      return settings.cobId().frame(settings.mapping().pack(item -> bitsOf(item, objects)));
    }

    private DictionaryEntry entryNamed(String name) {
      List<DictionaryEntry> found =
          entries().stream()
              .filter(
                  entry ->
                      entry.name().equalsIgnoreCase(name)
                          || Address.parse(name).equals(Optional.of(entry.address())))
              .toList();
      if (found.size() != 1) {
        throw new ValueException(
            pdo
                + (found.isEmpty() ? " does not map '" : " maps more than one '")
                + name
                + "'; it maps "
                + blanks().stream().map(Blank::name).collect(Collectors.joining(", ")));
      }
      return found.get(0);
    }

    private static Value parse(String name, ValueType type, String text) {
      try {
        return type.parse(text);
      } catch (ValueException e) {
        throw new ValueException(name + ": " + e.getMessage());
      }
    }

    private byte[] bytesOf(DictionaryEntry entry, String text) {
      try {
        byte[] bytes = TypedValue.parse(text, entry.type(), node.number());
        Optional<String> objection = entry.objectionTo(bytes);
        if (objection.isPresent()) {
          throw new ValueException(ObjectCodec.describe(entry) + " " + objection.get());
        }
        return bytes;
      } catch (IllegalArgumentException e) {
        throw new ValueException(ObjectCodec.describe(entry) + ": " + e.getMessage());
      }
    }

    private long bitsOf(PdoMapping.Item item, Map<Address, byte[]> objects) {
      DictionaryEntry entry = node.entry(item.address());
      byte[] bytes = objects.get(item.address());
      if (bytes == null) {
        throw new ValueException(pdo + " needs a value for " + ObjectCodec.describe(entry));
      }
      long bits = DataType.UNSIGNED64.patternOf(Arrays.copyOf(bytes, Long.BYTES));
      if (bytes.length > Long.BYTES || item.bits() < Long.SIZE && bits >>> item.bits() != 0) {
        throw new ValueException(
            "the value does not fit the "
                + item.bits()
                + " mapped bits of "
                + ObjectCodec.describe(entry));
      }
      return bits;
    }
  }
}
