package org.canbench.transport.live;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.api.AdapterPlugin;
import org.canbench.api.CanFrame;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.Frame;
import org.canbench.transport.Incident;
import org.canbench.transport.plugin.PluginCalls;

/** A plug-in's adapter among Canbench's own. */
record PluggedAdapter(AdapterPlugin plugin) implements Adapter {
  private record Request(
      String place,
      Map<String, String> options,
      OptionalInt bitRate,
      OptionalInt dataBitRate,
      boolean listenOnly)
      implements AdapterPlugin.Request {}

  @Override
  public String scheme() {
    return plugin.scheme();
  }

  @Override
  public String title() {
    return plugin.title();
  }

  @Override
  public List<String> limitations() {
    return List.of("It is a plug-in. A frame counts as sent once the plug-in has taken it.");
  }

  @Override
  public Set<Ability> abilities() {
    return plugin.abilities().stream()
        .map(ability -> Ability.valueOf(ability.name()))
        .collect(Collectors.toSet());
  }

  @Override
  public List<Found> find() throws BusException {
    return call(
        () ->
            plugin.find().entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .map(found -> new Found(scheme() + ":" + found.getKey(), found.getValue()))
                .toList());
  }

  @Override
  public Opener prepare(BusUri uri, String name, BusSettings settings) {
    if (uri.isListenOnly() && !abilities().contains(Ability.LISTEN_ONLY)) {
      throw new IllegalArgumentException("this adapter cannot listen only");
    }
    if (settings.bitRate().isEmpty() && abilities().contains(Ability.BIT_RATE)) {
      throw new IllegalArgumentException("this adapter needs the bit rate");
    }
    uri.allowOptions(
        Stream.concat(plugin.options().stream().sorted(), Stream.of(BusUri.LISTEN_ONLY))
            .toArray(String[]::new));
    Map<String, String> options = new HashMap<>(uri.options());
    options.remove(BusUri.LISTEN_ONLY);
    Request request =
        new Request(
            uri.place(),
            Map.copyOf(options),
            settings.bitRate(),
            settings.dataBitRate(),
            uri.isListenOnly());
    return () -> new PortLink(this, call(() -> plugin.open(request)), request);
  }

  private <T> T call(PluginCalls.Call<T> call) throws BusException {
    try {
      return PluginCalls.call(scheme(), call);
    } catch (IOException e) {
      throw new BusException(e.getMessage());
    }
  }

  private record PortLink(PluggedAdapter adapter, AdapterPlugin.Port port, Request request)
      implements Link {
    @Override
    public boolean offer(Frame frame) throws BusException {
      if (request.listenOnly) {
        throw new BusException("the adapter only listens");
      }
      return adapter.call(() -> port.offer(PluginCalls.outer(frame)));
    }

    @Override
    public void read(Sink sink) throws BusException {
      adapter.call(
          () -> {
            port.read(new Receiver(sink));
            return sink;
          });
    }

    @Override
    public boolean carriesFdFrames() {
      return request.dataBitRate.isPresent();
    }

    @Override
    public void close() {
      try {
        port.close();
      } catch (IOException | RuntimeException e) {
        // The port is given up either way.
      }
    }
  }

  private record Receiver(Link.Sink sink) implements AdapterPlugin.Receiver {
    @Override
    public void frame(CanFrame frame) {
      sink.frame(PluginCalls.inner(frame), Optional.empty());
    }

    @Override
    public void frame(CanFrame frame, Duration stamp) {
      sink.frame(PluginCalls.inner(frame), Optional.of(stamp));
    }

    @Override
    public void lost(long frames) {
      sink.incident(new Incident.Loss(frames, frames > 1));
    }

    @Override
    public void errorFrame() {
      sink.incident(new Incident.ErrorFrame(Incident.ErrorFrame.BUS_ERROR, 0));
    }

    @Override
    public void busOff() {
      sink.incident(new Incident.ErrorFrame(Incident.ErrorFrame.BUS_OFF, 0));
    }
  }
}
