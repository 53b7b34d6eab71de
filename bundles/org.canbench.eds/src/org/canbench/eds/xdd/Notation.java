package org.canbench.eds.xdd;

import java.math.BigInteger;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Optional;
import org.canbench.model.ValueText;

/** How CiA 311 spells a kind of value, to and from the spelling of CiA 306. Other text passes. */
enum Notation {
  TEXT,
  NUMBER,
  HEX,
  FLAG,
  DATE,
  TIME,
  BITRATE;

  private static final DateTimeFormatter EDS_TIME =
      DateTimeFormatter.ofPattern("hh:mma", Locale.US);

  String toEds(String xml) {
    String text = xml.strip();
    return switch (this) {
      case TEXT -> text;
      // XML knows no octal.
      case NUMBER -> text.matches("0\\d+") ? new BigInteger(text).toString() : text;
      case HEX -> text.matches("\\p{XDigit}+") ? "0x" + text : text;
      case FLAG ->
          text.equalsIgnoreCase("true") ? "1" : text.equalsIgnoreCase("false") ? "0" : text;
      case DATE -> text.replaceFirst("^(\\d{4})-(\\d\\d)-(\\d\\d).*", "$2-$3-$1");
      case TIME ->
          text.matches("([01]\\d|2[0-3]):[0-5]\\d.*")
              ? EDS_TIME.format(LocalTime.parse(text.substring(0, 5)))
              : text;
      case BITRATE -> text.replaceFirst("(?i)\\s*kbps$", "");
    };
  }

  /** Empty where the schema has no way to say it. */
  Optional<String> toXml(String eds) {
    Optional<BigInteger> number = ValueText.integer(eds);
    return switch (this) {
      case TEXT -> Optional.of(eds);
      case NUMBER -> number.map(BigInteger::toString);
      case HEX -> number.map(value -> String.format("%04X", value));
      case FLAG -> number.map(value -> Boolean.toString(value.signum() != 0));
      case DATE ->
          Optional.of(eds)
              .filter(text -> text.matches("(0\\d|1[012])-[0-3]\\d-\\d{4}"))
              .map(text -> text.substring(6) + "-" + text.substring(0, 5));
      case TIME -> time(eds);
      case BITRATE -> number.map(value -> value + " Kbps");
    };
  }

  private static Optional<String> time(String eds) {
    try {
      return Optional.of(
          LocalTime.parse(eds.replace(" ", "").toUpperCase(Locale.ROOT), EDS_TIME) + ":00");
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
