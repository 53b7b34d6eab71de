package org.canbench.transport.adapters;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.adapters.VendorChannel.Feature;
import org.canbench.transport.live.Adapter;
import org.canbench.transport.live.BusUri;

/** What the adapters with a vendor's library share: URIs, the list, and choosing a channel. */
public abstract class VendorAdapter implements Adapter {
  private static final Pattern PLACE = Pattern.compile("(?:([^/]+)/)?(\\d{1,3})");

  /** Looks for the channel of a URI, each time that it is opened. */
  @FunctionalInterface
  interface Finder {
    VendorChannel find() throws BusException;
  }

  final DriverSearch drivers;

  VendorAdapter(DriverSearch drivers) {
    this.drivers = drivers;
  }

  /** In the order of their numbers. */
  abstract List<VendorChannel> channels() throws BusException;

  /** Throws an IllegalArgumentException for settings that no device of this kind can take. */
  abstract void check(BusSettings settings);

  /** A link that is not started yet. */
  abstract VendorLink link(VendorLink.Request request) throws BusException;

  @Override
  public final Set<Ability> abilities() {
    return Set.of(Ability.FD, Ability.LISTEN_ONLY, Ability.BIT_RATE, Ability.SAMPLE_POINT);
  }

  @Override
  public final List<Found> find() throws BusException {
    List<Found> found = new ArrayList<>();
    try {
      for (VendorChannel channel : channels()) {
        found.add(
            new Found(
                scheme() + ":" + placeOf(channel, found.size()), channel.description(scheme())));
      }
    } catch (LinkageError e) {
      throw tooOld(e);
    }
    return found;
  }

  String placeOf(VendorChannel channel, int number) {
    return Integer.toString(number);
  }

  @Override
  public final Opener prepare(BusUri uri, String name, BusSettings settings) {
    uri.allowOptions(BusUri.LISTEN_ONLY);
    Finder finder = finder(uri.place());
    if (settings.bitRate().isEmpty()) {
      throw new IllegalArgumentException("this adapter needs the bit rate, such as --bitrate 500k");
    }
    check(settings);
    AtomicReference<Optional<VendorChannel>> opened = new AtomicReference<>(Optional.empty());
    return () -> {
      try {
        VendorChannel channel = opened.get().isEmpty() ? finder.find() : again(opened.get().get());
        VendorLink link = open(new VendorLink.Request(channel, settings, uri.isListenOnly()));
        opened.set(Optional.of(channel));
        return link;
      } catch (LinkageError e) {
        throw tooOld(e);
      }
    };
  }

  /** Throws an IllegalArgumentException if the place has not the form of this adapter's. */
  Finder finder(String place) {
    Matcher match = PLACE.matcher(place);
    if (!match.matches()) {
      throw new IllegalArgumentException(
          "write it as %s:0, or as %<s:SERIAL/0 for the first channel of a device"
              .formatted(scheme()));
    }
    int number = Integer.parseInt(match.group(2));
    if (match.group(1) != null) {
      return () -> bySerial(match.group(1), number);
    }
    return () -> {
      List<VendorChannel> channels = channels();
      if (number >= channels.size()) {
        throw missing("there is no such channel", channels);
      }
      return channels.get(number);
    };
  }

  /**
   * Numbers move up when a device is unplugged. Reconnecting by number could then command the
   * devices of another bus, or take a virtual channel's silence for success.
   */
  VendorChannel again(VendorChannel former) throws BusException {
    List<VendorChannel> channels = channels();
    return channels.stream()
        .filter(former::isSameHardware)
        .reduce((one, other) -> other.key() == former.key() ? other : one)
        .orElseThrow(() -> missing("the adapter is unplugged", channels));
  }

  private VendorChannel bySerial(String serial, int number) throws BusException {
    List<VendorChannel> channels = channels();
    List<VendorChannel> matches =
        channels.stream().filter(channel -> channel.isAt(serial, number)).toList();
    if (matches.size() > 1) {
      throw new BusException(
          "several devices have this serial number; 'canbench adapters' lists their channels by"
              + " number");
    }
    return matches.stream()
        .findAny()
        .orElseThrow(() -> missing("there is no such channel", channels));
  }

  private static BusException missing(String complaint, List<VendorChannel> channels) {
    return new BusException(
        complaint
            + "; 'canbench adapters' lists what is plugged in"
            + channels.stream()
                .flatMap(channel -> channel.obstacle().stream())
                .distinct()
                .map(obstacle -> ". One device is " + obstacle)
                .collect(Collectors.joining()));
  }

  private VendorLink open(VendorLink.Request request) throws BusException {
    VendorChannel channel = request.channel();
    if (channel.obstacle().isPresent()) {
      throw new BusException("the adapter is " + channel.obstacle().get());
    }
    if (request.settings().isFd() && !channel.has(Feature.FD)) {
      throw new BusException("this channel cannot do CAN FD, and the bus has a data bit rate");
    }
    if (request.listenOnly() && !channel.has(Feature.LISTEN_ONLY)) {
      throw new BusException(VendorLink.CANNOT_LISTEN);
    }
    VendorLink link = link(request);
    link.open();
    return link;
  }

  private static BusException tooOld(LinkageError cause) {
    return new BusException(
        "the driver's library lacks a function; install a newer one ("
            + String.valueOf(cause.getMessage()).lines().findFirst().orElse("")
            + ")");
  }
}
