package org.canbench.transport.live;

import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.ServiceLoader;
import java.util.stream.Collectors;

/** The adapters that are installed. */
public record Adapters(List<Adapter> all) {
  public Adapters {
    all = all.stream().sorted(Comparator.comparing(Adapter::scheme)).toList();
  }

  public static Adapters onClassPath() {
    return new Adapters(
        ServiceLoader.load(Adapter.class, Adapter.class.getClassLoader()).stream()
            .map(ServiceLoader.Provider::get)
            .toList());
  }

  /** Throws an IllegalArgumentException if no adapter can take the URI. */
  public Adapter.Opener prepare(BusUri uri, String name, OptionalInt bitRate) {
    return all.stream()
        .filter(adapter -> adapter.scheme().equals(uri.scheme()))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "there is no adapter '"
                        + uri.scheme()
                        + "'; there are: "
                        + all.stream().map(Adapter::scheme).collect(Collectors.joining(", "))))
        .prepare(uri, name, bitRate);
  }
}
