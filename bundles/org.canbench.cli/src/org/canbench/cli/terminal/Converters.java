package org.canbench.cli.terminal;

import java.time.Duration;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.canopen.CobId;
import org.canbench.canopen.NodeIds;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.pdo.PdoWish;
import org.canbench.canopen.sdo.SdoChannel;
import org.canbench.installation.SimulatedFile;
import org.canbench.model.DataType;
import org.canbench.model.TypedValue;
import org.canbench.simulation.Fault;
import org.canbench.transport.BitRate;
import org.canbench.transport.TimeText;
import org.canbench.transport.socketcand.Endpoint;
import picocli.CommandLine;

/** Reads the values of options. */
public final class Converters {
  private Converters() {}

  private static <T> T attempt(Supplier<T> parsing) {
    try {
      return parsing.get();
    } catch (IllegalArgumentException e) {
      throw new CommandLine.TypeConversionException(e.getMessage());
    }
  }

  /** A time above zero, with its unit. */
  public static final class Time implements CommandLine.ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      Duration time = attempt(() -> TimeText.parse(text));
      if (time.isZero()) {
        throw new CommandLine.TypeConversionException("the time must be above zero");
      }
      return time;
    }
  }

  /** The same, but a bare number means seconds. */
  public static final class Seconds implements CommandLine.ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      return new Time().convert(text.matches("[\\d.]+") ? text + "s" : text);
    }
  }

  public static final class Day implements CommandLine.ITypeConverter<LocalDate> {
    @Override
    public LocalDate convert(String text) {
      try {
        return text.equals("today") ? LocalDate.now() : LocalDate.parse(text);
      } catch (DateTimeParseException e) {
        throw new CommandLine.TypeConversionException(
            "'" + text + "' is no day; write one such as 2026-01-31, or today");
      }
    }
  }

  public static final class BitRateText implements CommandLine.ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return attempt(() -> BitRate.parse(text));
    }
  }

  public static final class NodeId implements CommandLine.ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return attempt(() -> NodeIds.parse(text));
    }
  }

  public static final class NodeIdOrNone implements CommandLine.ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return attempt(() -> SimulatedFile.nodeIdOrNone(text));
    }
  }

  public static final class Unsigned32 implements CommandLine.ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      return attempt(
          () -> DataType.UNSIGNED32.patternOf(TypedValue.parse(text, DataType.UNSIGNED32, 0)));
    }
  }

  public static final class IdentityText implements CommandLine.ITypeConverter<Identity> {
    @Override
    public Identity convert(String text) {
      return attempt(() -> Identity.parse(text));
    }
  }

  public static final class CobIdText implements CommandLine.ITypeConverter<CobId> {
    @Override
    public CobId convert(String text) {
      return attempt(() -> CobId.parse(text));
    }
  }

  public static final class EventTimer implements CommandLine.ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return attempt(() -> PdoWish.eventSteps(TimeText.parse(text)));
    }
  }

  public static final class InhibitTime implements CommandLine.ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      return attempt(() -> PdoWish.inhibitSteps(TimeText.parse(text)));
    }
  }

  public static final class TypeName implements CommandLine.ITypeConverter<DataType> {
    @Override
    public DataType convert(String text) {
      return attempt(() -> TypedValue.typeNamed(text));
    }
  }

  public static final class HostAndPort implements CommandLine.ITypeConverter<Endpoint> {
    @Override
    public Endpoint convert(String text) {
      return attempt(() -> Endpoint.parse(text));
    }
  }

  public static final class FaultText implements CommandLine.ITypeConverter<Fault> {
    @Override
    public Fault convert(String text) {
      return attempt(() -> Fault.parse(text));
    }
  }

  /** Two identifiers, as in 0x641:0x5C1. */
  public static final class ChannelIds implements CommandLine.ITypeConverter<SdoChannel> {
    @Override
    public SdoChannel convert(String text) {
      Matcher ids =
          Pattern.compile("(?i)(?:0x)?([1-7]?\\p{XDigit}{1,2})[:,](?:0x)?([1-7]?\\p{XDigit}{1,2})")
              .matcher(text);
      if (!ids.matches() || Integer.parseInt(ids.group(1), 16) == 0) {
        throw new CommandLine.TypeConversionException(
            "'" + text + "' is no pair of identifiers, such as 0x641:0x5C1");
      }
      return new SdoChannel(Integer.parseInt(ids.group(1), 16), Integer.parseInt(ids.group(2), 16));
    }
  }
}
