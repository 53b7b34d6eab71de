package org.canbench.ui.launch;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.canbench.transport.BusException;
import org.canbench.transport.live.Adapter;
import org.canbench.transport.socketcand.Endpoint;
import org.canbench.ui.AdapterServices;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Display;
import org.eclipse.swt.widgets.Menu;
import org.eclipse.swt.widgets.MenuItem;
import org.eclipse.swt.widgets.Text;

/** The buses of a launch, one on each line, with a menu of the adapters that are found. */
final class BusField {
  private BusField() {}

  static void offerAdapters(Button button, Text buses) {
    button.addListener(
        SWT.Selection,
        event -> {
          button.setEnabled(false);
          Display display = button.getDisplay();
          CompletableFuture.supplyAsync(BusField::search)
              .thenAccept(
                  offers ->
                      display.asyncExec(
                          () -> {
                            if (!button.isDisposed()) {
                              button.setEnabled(true);
                              show(offers, button, buses);
                            }
                          }));
        });
  }

  /** A line of the menu. One without a URI only informs. */
  private record Offer(String label, Optional<String> uri) {}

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
    offers.add(
        new Offer(
            "'canbench sim' on this computer", Optional.of("socketcand://" + Endpoint.parse(""))));
    return offers;
  }

  private static void show(List<Offer> offers, Button button, Text buses) {
    Menu menu = new Menu(button);
    for (Offer offer : offers) {
      MenuItem item = new MenuItem(menu, SWT.PUSH);
      item.setText(offer.label().replace("&", "&&"));
      item.setEnabled(offer.uri().isPresent());
      item.addListener(
          SWT.Selection,
          event -> {
            boolean startsLine = buses.getText().matches("(?s)|.*[=\\n]\\s*");
            buses.append((startsLine ? "" : buses.getLineDelimiter()) + offer.uri().orElseThrow());
          });
    }
    menu.setLocation(button.toDisplay(0, button.getSize().y));
    menu.setVisible(true);
  }
}
