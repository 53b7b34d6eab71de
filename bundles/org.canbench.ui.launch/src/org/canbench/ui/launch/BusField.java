package org.canbench.ui.launch;

import java.util.List;
import org.canbench.ui.AdapterOffers;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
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
          AdapterOffers.search(
              button,
              offers -> {
                button.setEnabled(true);
                show(offers, button, buses);
              });
        });
  }

  private static void show(List<AdapterOffers.Offer> offers, Button button, Text buses) {
    Menu menu = new Menu(button);
    for (AdapterOffers.Offer offer : offers) {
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
