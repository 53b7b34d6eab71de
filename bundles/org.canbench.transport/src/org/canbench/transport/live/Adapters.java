package org.canbench.transport.live;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Collectors;
import org.canbench.api.AdapterPlugin;
import org.canbench.transport.BusSettings;
import org.canbench.transport.plugin.Dropins;

/** The adapters that are installed. */
public record Adapters(List<Adapter> all) {
  public Adapters {
    all = all.stream().sorted(Comparator.comparing(Adapter::scheme)).toList();
  }

  public static Adapters onClassPath() {
    return withPlugins(
        ServiceLoader.load(Adapter.class, Adapter.class.getClassLoader()).stream()
            .map(ServiceLoader.Provider::get)
            .toList());
  }

  /** Canbench's own adapters, and those of the plug-ins whose scheme is still free. */
  public static Adapters withPlugins(List<Adapter> own) {
    Map<String, Adapter> byScheme = new HashMap<>();
    own.forEach(adapter -> byScheme.put(adapter.scheme(), adapter));
    for (AdapterPlugin plugin : Dropins.installed().adapters()) {
      if (byScheme.putIfAbsent(plugin.scheme(), new PluggedAdapter(plugin)) != null) {
        Dropins.installed().refuse(plugin, "another adapter has the scheme " + plugin.scheme());
      }
    }
    return new Adapters(List.copyOf(byScheme.values()));
  }

  /** Throws an IllegalArgumentException if no adapter can take the URI with these settings. */
  public Adapter.Opener prepare(BusUri uri, String name, BusSettings settings) {
    Adapter adapter = of(uri);
    Set<Adapter.Ability> abilities = adapter.abilities();
    if (settings.isFd() && !abilities.contains(Adapter.Ability.FD)) {
      throw new IllegalArgumentException(
          "this adapter cannot do CAN FD, and the bus has a data bit rate");
    }
    if (settings.hasSamplePoint()
        && abilities.contains(Adapter.Ability.BIT_RATE)
        && !abilities.contains(Adapter.Ability.SAMPLE_POINT)) {
      throw new IllegalArgumentException("this adapter has fixed sample points; give it none");
    }
    return adapter.prepare(uri, name, settings);
  }

  /** Throws an IllegalArgumentException if there is none for its scheme. */
  public Adapter of(BusUri uri) {
    return all.stream()
        .filter(adapter -> adapter.scheme().equals(uri.scheme()))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "there is no adapter '"
                        + uri.scheme()
                        + "'; there are: "
                        + all.stream().map(Adapter::scheme).collect(Collectors.joining(", "))
                        + Dropins.installed().excuse()));
  }
}
