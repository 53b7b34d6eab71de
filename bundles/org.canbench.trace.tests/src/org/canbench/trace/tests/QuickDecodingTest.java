package org.canbench.trace.tests;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import org.canbench.device.Bench;
import org.canbench.device.coding.BitRange;
import org.canbench.device.coding.Coding;
import org.canbench.device.coding.Slot;
import org.canbench.device.coding.Storage;
import org.canbench.device.coding.StraightLine;
import org.canbench.device.dbc.Dbc;
import org.canbench.device.dbc.DbcSignal;
import org.canbench.device.formula.Formula;
import org.canbench.device.formula.Operator;
import org.canbench.device.formula.Range;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.formula.Word;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.NumberText;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueType;
import org.canbench.model.DataType;
import org.canbench.trace.TextBuffer;
import org.canbench.trace.decode.DecodedFrame;
import org.canbench.trace.decode.DecoderOptions;
import org.canbench.trace.decode.QuickSlot;
import org.canbench.trace.decode.TraceDecoder;
import org.canbench.transport.BusSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The quick paths must say exactly what the exact decimal ones say. */
class QuickDecodingTest {
  private static final Formula RAW = new Formula.Asked(Word.RAW);
  private static final List<String> NUMBERS =
      List.of(
          "1",
          "0.1",
          "0.125",
          "0.00390625",
          "-40",
          "3",
          "0.001",
          "1e-7",
          "2.5",
          "1e6",
          "-273.15",
          "0.3333333333333333333333",
          "23.8732414637843",
          "1e30",
          "0");

  private final Random random = new Random(16);

  private <T> T anyOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static Formula known(String number, String unit) {
    return new Formula.Known(
        new Quantity(new BigDecimal(number), unit.isEmpty() ? Unit.NONE : NumberText.unit(unit)));
  }

  private Formula formula(int depth) {
    if (depth == 0) {
      return random.nextBoolean() ? RAW : known(anyOf(NUMBERS), "");
    }
    return new Formula.Operation(
        formula(depth - 1),
        anyOf(List.of(Operator.PLUS, Operator.MINUS, Operator.TIMES, Operator.PER)),
        formula(random.nextInt(depth)));
  }

  private Optional<Formula> perhapsVolts() {
    return Optional.of(known(anyOf(NUMBERS), anyOf(List.of("V", "mV"))))
        .filter(any -> random.nextBoolean());
  }

  private Slot slot() {
    Storage storage =
        Storage.named(
                anyOf(
                    List.of(
                        "uint8", "int16", "uint24", "int32", "int64", "uint64", "real32", "real32",
                        "real64")))
            .orElseThrow();
    int first = random.nextInt(storage.type().bits());
    BitRange bits =
        new BitRange(
            first, 1 + random.nextInt(storage.type().bits() - first), random.nextBoolean());
    Range codes =
        new Range(new Range.Bound(known("0.1", ""), ""), new Range.Bound(known("125", ""), ""));
    return new Slot(
        storage,
        Optional.of(bits).filter(any -> storage.type().isInteger() && random.nextInt(3) == 0),
        random.nextInt(4) == 0,
        new Coding(
            new ValueType.Measured(NumberText.unit(anyOf(List.of("V", "kV")))),
            false,
            false,
            true,
            perhapsVolts(),
            perhapsVolts(),
            Optional.of(formula(random.nextInt(4))).filter(any -> random.nextInt(3) == 0),
            Optional.empty(),
            List.of(),
            random.nextInt(4) == 0 ? List.of(new Coding.InvalidCodes(codes, "no")) : List.of()));
  }

  /** Many lie on or beside a border of rounding, or a power of ten. */
  private long pattern(Slot slot) {
    long digits =
        anyOf(List.of(random.nextInt(1_000_000) * 10L + 5, 9_999_995L, 1_000_000L, 125L, 400L, 0L));
    double real = digits / Math.pow(10, random.nextInt(12)) * (random.nextBoolean() ? 1 : -1);
    DataType type = slot.storage().type();
    long border =
        type == DataType.REAL32
            ? Float.floatToIntBits((float) real)
            : type == DataType.REAL64 ? Double.doubleToLongBits(real) : digits;
    long number =
        random.nextInt(3) == 0
            ? random.nextLong() >> random.nextInt(64)
            : border + random.nextInt(3) - 1;
    return slot.bigEndian() ? Long.reverseBytes(number) >>> 64 - type.bits() : number;
  }

  @Test
  void everyCodingGivesTheTextAndTheNumberOfTheExactPath() {
    int straight = 0;
    for (int round = 0; round < 1000; round++) {
      Slot slot = slot();
      straight += StraightLine.of(slot.coding(), ValueSource.NONE).isPresent() ? 1 : 0;
      QuickSlot quick = QuickSlot.of(slot, ValueSource.NONE).orElseThrow();
      for (int i = 0; i < 200; i++) {
        long pattern = pattern(slot);
        Optional<Value> exact =
            NotKnownException.attempt(
                () -> slot.read(slot.storage().type().bytesOf(pattern), ValueSource.NONE));
        Supplier<String> what = () -> Long.toHexString(pattern) + " in " + slot;
        TextBuffer text = new TextBuffer();
        assertEquals(exact.isPresent(), quick.append(pattern, text), what);
        assertEquals(exact.map(Value::toString).orElse(""), text.toString(), what);
        double number =
            exact.orElse(null) instanceof Quantity quantity
                ? quantity.amount().doubleValue()
                : Double.NaN;
        assertEquals(
            number,
            quick.numberOf(pattern),
            Double.isNaN(number) ? 0 : Math.abs(number) * 1e-7,
            what);
      }
    }
    assertTrue(straight > 700 && straight < 1000, straight + " codings were straight");
  }

  @Test
  void dbcValuesKeepEveryDigit(@TempDir Path folder) throws IOException {
    StringBuilder text = new StringBuilder();
    for (int id = 0; id < 500; id++) {
      text.append(
          String.format(
              "BO_ %d M: 8 E%n SG_ s : 0|%d@1%s (%s,%s) [0|0] \"\" E%n",
              id,
              1 + random.nextInt(64),
              anyOf(List.of("+", "-")),
              anyOf(NUMBERS),
              anyOf(NUMBERS)));
    }
    Dbc database =
        Dbc.read(
            List.of(Files.writeString(folder.resolve("a.dbc"), text)), Optional.empty(), any -> {});
    TraceDecoder decoder =
        new TraceDecoder(new DecoderOptions(Bench.EMPTY, database, Map.of(), BusSettings.UNKNOWN));
    DecodedFrame frame = new DecodedFrame();
    frame.length = 8;
    for (int i = 0; i < 20_000; i++) {
      frame.id = i % 500;
      frame.setHead(random.nextLong() >> random.nextInt(64));
      decoder.decode(frame);
      DbcSignal signal = database.message(frame.id, false).orElseThrow().signals().get(0);
      BigDecimal exact =
          signal.exactValue(signal.bits().raw(frame.data)).orElseThrow().stripTrailingZeros();
      assertEquals(
          "M: s = " + (Math.abs(exact.scale()) > 20 ? exact : exact.toPlainString()), frame.text());
    }
  }

  @Test
  void aTextBufferWritesAndSearchesAsStringsDo() {
    for (int i = 0; i < 20_000; i++) {
      long number = random.nextLong() >>> 1 + random.nextInt(63);
      byte[] data = new byte[random.nextInt(12)];
      random.nextBytes(data);
      TextBuffer text = new TextBuffer().decimal(number).add("[µ@ x").hex(data, data.length);
      String expected = number + "[µ@ x" + HexFormat.of().withUpperCase().formatHex(data);
      assertEquals(expected, text.toString());
      String wanted = anyOf(List.of("a", "1f", "x0", "@ x", "` x", "{", "12", "e3a"));
      assertEquals(
          expected.toLowerCase(Locale.ROOT).contains(wanted),
          text.contains(wanted.getBytes(StandardCharsets.US_ASCII)),
          wanted + " in " + expected);
    }
  }
}
