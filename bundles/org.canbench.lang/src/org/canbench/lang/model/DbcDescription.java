package org.canbench.lang.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.canbench.device.coding.FrameLayout;
import org.canbench.device.dbc.DbcMessage;
import org.canbench.device.dbc.DbcSignal;
import org.canbench.transport.Frame;

/** Writes the messages of a DBC file as a device description. */
final class DbcDescription {
  private static final int MOST_VARIANTS = 256;
  private static final int DEEPEST = 16;

  /** One frame: a message with a value for each of its multiplexers, by their positions. */
  private record Variant(DbcMessage message, String name, Map<Integer, Long> codes, boolean whole) {
    boolean has(DbcSignal signal) {
      return signal
          .selection()
          .map(
              selection ->
                  codes.containsKey(selection.multiplexer())
                      && selection.holdsFor(codes.get(selection.multiplexer())))
          .orElse(true);
    }
  }

  private final boolean addressed;
  private final boolean fdBus;
  private final Consumer<String> remarks;
  private final Set<String> members = new HashSet<>();
  private final Set<String> leftOut = new LinkedHashSet<>();
  private final Set<String> madeClassic = new LinkedHashSet<>();
  private final Map<DbcSignal, DbcField> fields = new IdentityHashMap<>();

  /** For the name of a field, the frames that have it. */
  private final Map<String, List<String>> places = new LinkedHashMap<>();

  private final StringBuilder frames = new StringBuilder();
  private final StringBuilder enumerations = new StringBuilder();

  /**
   * With {@code addressed}, the node's address is the source of the J1939 messages. Without {@code
   * fdBus}, every message is a classic frame.
   */
  DbcDescription(boolean addressed, boolean fdBus, Consumer<String> remarks) {
    this.fdBus = fdBus;
    this.addressed = addressed;
    this.remarks = remarks;
  }

  String of(String fileName, List<DbcMessage> messages) {
    messages.forEach(this::add);
    StringBuilder signals = new StringBuilder();
    places.forEach(
        (field, owners) -> {
          if (owners.size() == 1 && members.add(field)) {
            signals.append("  signal %s = %s.%s\n".formatted(field, owners.get(0), field));
          }
        });
    if (!leftOut.isEmpty()) {
      remarks.accept("a sequence cannot use " + firstOf(leftOut));
    }
    if (!madeClassic.isEmpty()) {
      remarks.accept(
          "the bus has no data bit rate, so these CAN FD messages are sent as classic frames: "
              + firstOf(madeClassic));
    }
    return "// Derived from the DBC file each time that it is read.\ndevice %s {\n  title \"%s\"\n%s\n%s\n%s}\n"
        .formatted(
            DbcField.nameOf(fileName, new HashSet<>()),
            fileName.replaceAll("[\"\\\\\\p{Cc}]", "_"),
            frames,
            signals,
            enumerations);
  }

  private static String firstOf(Set<String> items) {
    return items.stream().limit(3).collect(Collectors.joining("; "))
        + (items.size() > 3 ? "; and " + (items.size() - 3) + " more" : "");
  }

  private void add(DbcMessage message) {
    int longest = isFd(message) ? Frame.MAX_FD_LENGTH : Frame.MAX_LENGTH;
    if (message.length() > longest) {
      boolean needsFd =
          message.format() != FrameLayout.Format.CLASSIC && message.length() <= Frame.MAX_FD_LENGTH;
      leftOut.add(
          message.name()
              + ", which has more than "
              + longest
              + " bytes"
              + (needsFd ? " and needs a bus with a data bit rate" : ""));
      return;
    }
    if (!fdBus && message.format() != FrameLayout.Format.CLASSIC) {
      madeClassic.add(message.name());
    }
    String name = DbcField.nameOf(message.name(), members);
    Set<String> names = new HashSet<>();
    for (DbcSignal signal : message.signals()) {
      DbcField.objectionTo(signal, message)
          .ifPresentOrElse(
              reason -> leftOut.add(message.name() + "." + signal.name() + ", which " + reason),
              () ->
                  fields.put(
                      signal,
                      new DbcField(signal, DbcField.nameOf(signal.name(), names), message)));
    }
    for (DbcSignal signal : message.signals()) {
      Optional.ofNullable(fields.get(signal))
          .ifPresent(field -> enumerations.append(field.declareChoices(name, names, members)));
    }
    Variant plain = new Variant(message, name, Map.of(), true);
    List<Variant> variants = variantsOf(plain, 0).limit(MOST_VARIANTS + 1).toList();
    if (variants.size() > MOST_VARIANTS) {
      leftOut.add(message.name() + " beyond " + MOST_VARIANTS + " values of its multiplexers");
    }
    boolean multiplexed = !variants.equals(List.of(plain));
    if (multiplexed) {
      variants.stream()
          .limit(MOST_VARIANTS)
          .forEach(variant -> write(variant, DbcField.nameOf(variant.name, members)));
    }
    write(new Variant(message, name, Map.of(), !multiplexed), name);
  }

  private boolean isFd(DbcMessage message) {
    return fdBus && message.format() != FrameLayout.Format.CLASSIC;
  }

  private String lengthOf(DbcMessage message) {
    return isFd(message)
        ? Frame.fdLengthOf(Frame.lengthCodeOf(message.length()))
            + (message.format() == FrameLayout.Format.FD ? " fd" : " fd noBrs")
        : Integer.toString(message.length());
  }

  /** Gives the first multiplexer that has no value yet each value that selects a signal. */
  private Stream<Variant> variantsOf(Variant variant, int depth) {
    List<DbcSignal> signals = variant.message.signals();
    List<DbcSignal.Selection> open =
        signals.stream()
            .flatMap(signal -> signal.selection().stream())
            .filter(
                selection ->
                    selection.multiplexer() >= 0
                        && !variant.codes.containsKey(selection.multiplexer()))
            .filter(
                selection ->
                    fields.containsKey(signals.get(selection.multiplexer()))
                        && variant.has(signals.get(selection.multiplexer())))
            .toList();
    if (open.isEmpty() || depth == DEEPEST) {
      return Stream.of(variant);
    }
    int position = open.get(0).multiplexer();
    List<Variant> found = new ArrayList<>();
    for (long code :
        open.stream()
            .filter(selection -> selection.multiplexer() == position)
            .flatMap(selection -> selection.codes().stream())
            .flatMapToLong(
                range -> LongStream.rangeClosed(range.low(), range.high()).limit(MOST_VARIANTS + 1))
            .filter(fields.get(signals.get(position))::holds)
            .distinct()
            .sorted()
            .toArray()) {
      Map<Integer, Long> codes = new HashMap<>(variant.codes);
      codes.put(position, code);
      if (found.size() <= MOST_VARIANTS) {
        variantsOf(new Variant(variant.message, variant.name + "_m" + code, codes, true), depth + 1)
            .forEach(found::add);
      }
    }
    return found.stream();
  }

  /** A multiplexed message without its values can be read, but would be sent with holes. */
  private void write(Variant variant, String name) {
    DbcMessage message = variant.message;
    boolean always = variant.codes.isEmpty();
    frames.append(
        "  frame %s %s device %sid %s length %s%s {\n"
            .formatted(
                name,
                variant.whole ? "to and from" : "from",
                message.extended() ? "extended " : "",
                addressed && message.j1939()
                    ? "0x%X + address".formatted(message.id() & ~0xFF)
                    : "0x%X".formatted(message.id()),
                lengthOf(message),
                message
                    .period()
                    .filter(any -> always)
                    .map(period -> " every " + period.toMillis() + " ms")
                    .orElse("")));
    for (int i = 0; i < message.signals().size(); i++) {
      DbcSignal signal = message.signals().get(i);
      DbcField field = fields.get(signal);
      if (field != null && variant.has(signal)) {
        Optional<Long> code = Optional.ofNullable(variant.codes.get(i));
        frames
            .append("    ")
            .append(code.map(field::fixedAt).orElseGet(field::declaration))
            .append('\n');
        if (code.isEmpty() && always == signal.selection().isEmpty()) {
          places.computeIfAbsent(field.name, key -> new ArrayList<>()).add(name);
        }
      }
    }
    frames.append("  }\n");
  }
}
