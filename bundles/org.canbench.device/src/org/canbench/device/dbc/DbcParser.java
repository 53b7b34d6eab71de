package org.canbench.device.dbc;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.device.Interval;
import org.canbench.device.coding.FrameLayout;
import org.canbench.transport.Frame;

/** Reads the statements of one DBC file, and goes on after a faulty one. */
final class DbcParser {
  private static final int MOST_FAULTS = 1000;
  private static final long LAST_ID = 0xFFFFFFFFL;
  private static final Pattern MULTIPLEXING = Pattern.compile("(?:m(\\d{1,18}))?([Mm])?");
  private static final Pattern CONTROLS = Pattern.compile("[\\s\\p{Cc}]+");
  private static final Pattern LIKE_J1939 = Pattern.compile("(?i)J1939|NMEA ?2000|ISO ?11783");

  /** An attribute's value, which is a number or else a text. */
  private record Attribute(String text, Optional<BigDecimal> number) {}

  private static final class SignalDraft {
    private DbcSignal.Bits bits;
    private DbcSignal.Scale scale;
    private Map<Long, String> labels = Map.of();
    private String multiplexer = "";
    private List<Interval> selectors = List.of();
    private final Map<String, Attribute> attributes = new HashMap<>();
  }

  private static final class MessageDraft {
    private String name;
    private int length;
    private String sender;
    private String multiplexer = "";
    private final Map<String, SignalDraft> signals = new LinkedHashMap<>();
    private final Map<String, Attribute> attributes = new HashMap<>();
  }

  private final DbcScanner in;
  private final ObjIntConsumer<String> warnings;
  private final Map<Long, MessageDraft> messages = new LinkedHashMap<>();
  private final Map<String, Map<Long, String>> tables = new HashMap<>();
  private final Map<String, Map<String, Attribute>> nodes = new HashMap<>();
  private final Map<String, Attribute> general = new HashMap<>();
  private final List<String> frameFormats = new ArrayList<>();
  private Optional<MessageDraft> current = Optional.empty();
  private boolean recognised;

  /** {@code warnings} takes a text and its line. */
  DbcParser(String text, ObjIntConsumer<String> warnings) {
    in = new DbcScanner(text);
    this.warnings = warnings;
  }

  List<DbcMessage> read() throws IOException {
    int faults = 0;
    while (in.hasMore()) {
      int start = in.position();
      int line = in.line();
      String keyword = in.word();
      try {
        statement(keyword, line);
      } catch (DbcScanner.Fault e) {
        warnings.accept("skipped this " + keyword + " statement: " + e.getMessage(), line);
        in.abandon(start);
        if (++faults > MOST_FAULTS) {
          throw new IOException("more than " + MOST_FAULTS + " statements are faulty", e);
        }
      }
    }
    if (!recognised) {
      throw new IOException("this is no DBC file");
    }
    // Bit 30 marks the pseudo message that holds unused signals.
    return messages.entrySet().stream()
        .filter(message -> (message.getKey() & 0x60000000) == 0)
        .map(message -> finish(message.getKey(), message.getValue()))
        .toList();
  }

  private void statement(String keyword, int line) throws DbcScanner.Fault {
    recognised |= Set.of("VERSION", "BU_", "BO_").contains(keyword);
    switch (keyword) {
      case "NS_" -> in.skipSymbols();
      case "BO_" -> message(line);
      case "SG_" -> signal(line);
      case "CM_" -> comment();
      case "VAL_TABLE_" -> tables.put(in.word(), labels());
      case "VAL_" -> valueTexts();
      case "SIG_VALTYPE_" -> valueType();
      case "SG_MUL_VAL_" -> selectors();
      case "BA_DEF_" -> definition();
      case "BA_DEF_DEF_" -> general.putIfAbsent(in.name(), value());
      case "BA_" -> attribute();
      default -> in.skipLine();
    }
    in.takes(';');
  }

  /** Bit 31 marks an extended identifier, but some files leave it out. */
  private long key() throws DbcScanner.Fault {
    long id = in.integer("an identifier", Integer.MIN_VALUE, LAST_ID) & LAST_ID;
    return id > Frame.MAX_STANDARD_ID ? id | 1L << 31 : id;
  }

  private void message(int line) throws DbcScanner.Fault {
    current = Optional.empty();
    long key = key();
    MessageDraft message = new MessageDraft();
    message.name = in.word();
    in.expect(':');
    message.length = (int) in.integer("a length", 0, 0xFFFF);
    message.sender = in.wordOnLine();
    in.skipLine();
    current = Optional.of(message);
    MessageDraft earlier = messages.put(key, message);
    if (earlier != null) {
      warnings.accept(
          message.name + " replaces " + earlier.name + ", which has its identifier", line);
    }
  }

  private void signal(int line) throws DbcScanner.Fault {
    MessageDraft message = current.orElseThrow(() -> new DbcScanner.Fault("it has no message"));
    String name = in.word();
    Matcher role = MULTIPLEXING.matcher(in.word());
    if (name.isEmpty() || !role.matches()) {
      throw new DbcScanner.Fault("a name and ':' are expected");
    }
    SignalDraft signal = new SignalDraft();
    in.expect(':');
    signal.bits = bits();
    signal.scale = scale();
    in.skipLine();
    if (role.group(1) != null) {
      long code = Long.parseLong(role.group(1));
      signal.selectors = List.of(new Interval(code, code));
    } else if (role.group(2) != null) {
      message.multiplexer = name;
    }
    if (message.signals.put(name, signal) != null) {
      warnings.accept("this replaces the earlier signal " + name + " of " + message.name, line);
    }
  }

  private DbcSignal.Bits bits() throws DbcScanner.Fault {
    int start = (int) in.integer("the start bit", 0, 0xFFFF);
    in.expect('|');
    int count = (int) in.integer("the number of bits", 1, Long.SIZE);
    in.expect('@');
    boolean bigEndian = in.integer("the byte order", 0, 1) == 0;
    boolean signed = in.takes('-');
    if (!signed) {
      in.expect('+');
    }
    return new DbcSignal.Bits(
        start, count, bigEndian, signed ? DbcSignal.Encoding.SIGNED : DbcSignal.Encoding.UNSIGNED);
  }

  private DbcSignal.Scale scale() throws DbcScanner.Fault {
    in.expect('(');
    BigDecimal factor = in.number();
    in.expect(',');
    BigDecimal offset = in.number();
    in.expect(')');
    BigDecimal lowest = BigDecimal.ZERO;
    BigDecimal highest = BigDecimal.ZERO;
    int end = in.position();
    if (in.takes('[')) {
      // Limits such as -inf or 1,5 cost only the limits.
      DbcScanner low = new DbcScanner(in.word());
      DbcScanner high = new DbcScanner(in.takes('|') ? in.word() : "");
      if (in.takes(']') && low.seesNumber() && high.seesNumber()) {
        lowest = low.number();
        highest = high.number();
      }
    }
    return new DbcSignal.Scale(factor, offset, lowest, highest, printable(in.onlyTextAfter(end)));
  }

  private static String printable(String text) {
    return CONTROLS.matcher(text).replaceAll(" ").strip();
  }

  private void comment() throws DbcScanner.Fault {
    for (int i = 0; i < 3 && !in.sees('"'); i++) {
      in.word();
    }
    in.lastText();
  }

  /** A statement about a signal that the file lacks changes a draft that nobody keeps. */
  private SignalDraft namedSignal() throws DbcScanner.Fault {
    MessageDraft message = namedMessage();
    return message.signals.getOrDefault(in.word(), new SignalDraft());
  }

  private MessageDraft namedMessage() throws DbcScanner.Fault {
    return messages.getOrDefault(key(), new MessageDraft());
  }

  private void valueTexts() throws DbcScanner.Fault {
    if (in.seesNumber()) {
      SignalDraft signal = namedSignal();
      signal.labels = in.seesNumber() ? labels() : tables.getOrDefault(in.wordOnLine(), Map.of());
    } else {
      in.word();
      labels();
    }
  }

  private Map<Long, String> labels() throws DbcScanner.Fault {
    Map<Long, String> labels = new LinkedHashMap<>();
    while (in.seesNumber()) {
      labels.put(in.number().longValue(), printable(in.label()));
    }
    return labels;
  }

  private void valueType() throws DbcScanner.Fault {
    SignalDraft signal = namedSignal();
    in.takes(':');
    DbcSignal.Bits bits = signal.bits;
    if (in.integer("the type", 0, 2) > 0 && bits != null) {
      if (bits.count() != Float.SIZE && bits.count() != Double.SIZE) {
        throw new DbcScanner.Fault("a floating-point signal has 32 or 64 bits");
      }
      signal.bits =
          new DbcSignal.Bits(bits.start(), bits.count(), bits.bigEndian(), DbcSignal.Encoding.REAL);
    }
  }

  private void selectors() throws DbcScanner.Fault {
    SignalDraft signal = namedSignal();
    String multiplexer = in.word();
    List<Interval> ranges = new ArrayList<>();
    do {
      long low = in.integer("a multiplexer's value", 0, Long.MAX_VALUE);
      in.expect('-');
      ranges.add(new Interval(low, in.integer("a multiplexer's value", low, Long.MAX_VALUE)));
    } while (in.takes(','));
    if (multiplexer.equals(signal.multiplexer)) {
      ranges.addAll(signal.selectors);
    }
    signal.multiplexer = multiplexer;
    signal.selectors = ranges;
  }

  private void definition() throws DbcScanner.Fault {
    in.word();
    if (in.name().equals("VFrameFormat") && in.word().equals("ENUM")) {
      frameFormats.clear();
      do {
        frameFormats.add(in.name());
      } while (in.takes(','));
    } else {
      in.skipLine();
    }
  }

  private void attribute() throws DbcScanner.Fault {
    String name = in.name();
    Map<String, Attribute> owner =
        switch (in.seesNumber() ? "" : in.word()) {
          case "" -> general;
          case "BO_" -> namedMessage().attributes;
          case "SG_" -> namedSignal().attributes;
          default -> nodes.computeIfAbsent(in.word(), key -> new HashMap<>());
        };
    owner.put(name, value());
  }

  private Attribute value() throws DbcScanner.Fault {
    return in.seesNumber()
        ? new Attribute("", Optional.of(in.number()))
        : new Attribute(
            in.sees('"') ? printable(in.lastText()) : in.wordOnLine(), Optional.empty());
  }

  private Optional<Attribute> attributeOf(Map<String, Attribute> own, String name) {
    return Optional.ofNullable(own.getOrDefault(name, general.get(name)));
  }

  /** Names of more than 32 characters are cut, and stand whole in an attribute. */
  private static String longName(Map<String, Attribute> attributes, String kind, String name) {
    return Optional.ofNullable(attributes.get("System" + kind + "LongSymbol"))
        .map(Attribute::text)
        .filter(text -> !text.isEmpty())
        .orElse(name);
  }

  private String formatName(MessageDraft message) {
    return attributeOf(message.attributes, "VFrameFormat")
        .map(
            value ->
                value
                    .number
                    .map(BigDecimal::intValue)
                    .filter(index -> index >= 0 && index < frameFormats.size())
                    .map(frameFormats::get)
                    .orElse(value.text))
        .orElse("");
  }

  /** Many files give a message more than 8 bytes and no format. */
  private FrameLayout.Format formatOf(MessageDraft message, boolean j1939) {
    if (!formatName(message).toUpperCase(Locale.ROOT).endsWith("_FD")
        && (j1939 || message.length <= Frame.MAX_LENGTH)) {
      return FrameLayout.Format.CLASSIC;
    }
    boolean slow =
        attributeOf(message.attributes, "CANFD_BRS")
            .filter(
                value ->
                    value.number.map(number -> number.signum() == 0).orElse(value.text.equals("0")))
            .isPresent();
    return slow ? FrameLayout.Format.FD_WITHOUT_SWITCH : FrameLayout.Format.FD;
  }

  private boolean isJ1939(MessageDraft message) {
    String format = formatName(message);
    return format.equalsIgnoreCase("J1939PG")
        || !(message.attributes.containsKey("VFrameFormat") && format.startsWith("Extended"))
            && attributeOf(general, "ProtocolType")
                .filter(protocol -> LIKE_J1939.matcher(protocol.text).find())
                .isPresent();
  }

  private DbcMessage finish(long key, MessageDraft message) {
    boolean extended = key > Frame.MAX_STANDARD_ID;
    boolean j1939 = extended && isJ1939(message);
    List<String> names = List.copyOf(message.signals.keySet());
    List<DbcSignal> signals = new ArrayList<>();
    message.signals.forEach(
        (name, signal) -> {
          String multiplexer =
              signal.multiplexer.isEmpty() ? message.multiplexer : signal.multiplexer;
          signals.add(
              new DbcSignal(
                  longName(signal.attributes, "Signal", name),
                  signal.bits,
                  signal.scale,
                  signal.labels,
                  Optional.of(signal.selectors)
                      .filter(codes -> !codes.isEmpty())
                      .map(codes -> new DbcSignal.Selection(names.indexOf(multiplexer), codes)),
                  attributeOf(signal.attributes, "GenSigStartValue").flatMap(Attribute::number),
                  j1939));
        });
    return new DbcMessage(
        longName(message.attributes, "Message", message.name),
        (int) key & Frame.MAX_EXTENDED_ID,
        extended,
        j1939,
        formatOf(message, j1939),
        message.length,
        longName(nodes.getOrDefault(message.sender, Map.of()), "Node", message.sender)
            .replace("Vector__XXX", ""),
        attributeOf(message.attributes, "GenMsgCycleTime")
            .flatMap(Attribute::number)
            .map(BigDecimal::intValue)
            .filter(millis -> millis > 0)
            .map(Duration::ofMillis),
        List.copyOf(signals));
  }
}
