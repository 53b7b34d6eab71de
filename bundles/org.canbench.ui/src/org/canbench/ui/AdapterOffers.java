package org.canbench.ui;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.canbench.transport.BusException;
import org.canbench.transport.live.Adapter;
import org.canbench.transport.socketcand.Endpoint;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Display;

/** The buses that the adapters find, for menus. */
public final class AdapterOffers {
  /** One without a URI only informs. */
  public record Offer(String label, Optional<String> uri) {}

  private AdapterOffers() {}

  /**
   * Searches in the background, and answers on the UI thread unless the control is gone by then.
   */
  public static void search(Control control, Consumer<List<Offer>> answer) {
    Display display = control.getDisplay();
    CompletableFuture.supplyAsync(AdapterOffers::search)
        .thenAccept(
            offers ->
                display.asyncExec(
                    () -> {
                      if (!control.isDisposed()) {
                        answer.accept(offers);
                      }
                    }));
  }

  private static List<Offer> search() {
    List<Offer> offers = new ArrayList<>();
    for (Adapter adapter : AdapterServices.all().all()) {
      try {
        List<Adapter.Found> found = adapter.find();
        found.forEach(
            bus ->
                offers.add(
                    new Offer(bus.uri() + " (" + bus.description() + ")", Optional.of(bus.uri()))));
        if (found.isEmpty()) {
          offers.add(new Offer(adapter.scheme() + ": none found", Optional.empty()));
        }
      } catch (BusException e) {
        offers.add(new Offer(adapter.scheme() + ": " + e.getMessage(), Optional.empty()));
      }
    }
    String server = "socketcand://" + Endpoint.parse("");
    offers.add(new Offer(server + " ('canbench sim' on this computer)", Optional.of(server)));
    return offers;
  }
}
