package org.canbench.installation;

import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.canbench.transport.BitRate;
import org.canbench.transport.BusException;
import org.canbench.transport.BusSettings;
import org.canbench.transport.live.Adapter;
import org.canbench.transport.live.Adapters;
import org.canbench.transport.live.BitRateSearch;
import org.canbench.transport.live.BusUri;
import org.canbench.transport.live.Link;

/** A bus whose bit rate is to be found by listening. */
public final class UnknownBus implements BitRateSearch.Subject {
  private final BusUri uri;
  private final Adapters adapters;
  private final Consumer<BusSettings> progress;
  private final BooleanSupplier cancelled;

  private UnknownBus(
      BusUri uri, Adapters adapters, Consumer<BusSettings> progress, BooleanSupplier cancelled) {
    this.uri = uri;
    this.adapters = adapters;
    this.progress = progress;
    this.cancelled = cancelled;
  }

  /**
   * Blocks for some seconds, and sends nothing. {@code progress} gets each setting that is tried.
   */
  public static BusSettings findSettings(
      BusUri uri, Adapters adapters, Consumer<BusSettings> progress, BooleanSupplier cancelled)
      throws BadInputException, BusException {
    try {
      Set<Adapter.Ability> abilities =
          BusChoice.isSimulation(uri) ? Set.of() : adapters.of(uri).abilities();
      if (!abilities.contains(Adapter.Ability.BIT_RATE)) {
        throw new IllegalArgumentException(
            "its bit rate is set outside of Canbench, which therefore cannot search for it. Connect"
                + " without the search");
      } else if (!abilities.contains(Adapter.Ability.LISTEN_ONLY)) {
        throw new IllegalArgumentException(
            "it cannot listen only, so a search for the bit rate would disturb the bus");
      }
      return BitRateSearch.find(
          new UnknownBus(uri, adapters, progress, cancelled),
          uri.option(TimingOptions.DATA_BIT_RATE).stream().mapToInt(BitRate::parseData).findAny());
    } catch (IllegalArgumentException e) {
      throw BadInputException.plain(uri + ": " + e.getMessage());
    } catch (BusException e) {
      throw new BusException(uri + ": " + e.getMessage());
    }
  }

  @Override
  public Link listen(BusSettings settings) throws BusException {
    Adapter.Opener opener =
        adapters.prepare(
            TimingOptions.without(uri).listeningOnly(), "", TimingOptions.apply(uri, settings));
    progress.accept(settings);
    return opener.open();
  }

  @Override
  public boolean isCancelled() {
    return cancelled.getAsBoolean();
  }
}
