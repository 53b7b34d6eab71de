package org.canbench.ui.launch;

import java.io.File;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.model.file.Location;
import org.canbench.ui.Navigation;
import org.eclipse.jface.text.BadLocationException;
import org.eclipse.ui.console.IHyperlink;
import org.eclipse.ui.console.IPatternMatchListenerDelegate;
import org.eclipse.ui.console.PatternMatchEvent;
import org.eclipse.ui.console.TextConsole;

/** Makes the places and reports in a run's output links. */
public final class ConsoleLinks implements IPatternMatchListenerDelegate {
  private static final Pattern PLACE = Pattern.compile("(.*?)(?::(\\d{1,9}):(\\d{1,9}))?");

  private TextConsole console;

  @Override
  public void connect(TextConsole target) {
    console = target;
  }

  @Override
  public void disconnect() {
    // The console takes its links with it.
  }

  /** A path may have spaces, so words are dropped from its front until it names a file. */
  @Override
  public void matchFound(PatternMatchEvent event) {
    try {
      String text = console.getDocument().get(event.getOffset(), event.getLength());
      for (int start = 0;
          start >= 0;
          start = text.indexOf(' ', start) < 0 ? -1 : text.indexOf(' ', start) + 1) {
        Matcher place = PLACE.matcher(text.substring(start));
        if (place.matches() && new File(place.group(1)).isFile()) {
          console.addHyperlink(
              new Link(
                  place.group(2) == null
                      ? Location.startOf(place.group(1))
                      : new Location(
                          place.group(1),
                          Integer.parseInt(place.group(2)),
                          Integer.parseInt(place.group(3)))),
              event.getOffset() + start,
              text.length() - start);
          return;
        }
      }
    } catch (BadLocationException e) {
      // The console has been cleared meanwhile.
      return;
    }
  }

  private record Link(Location location) implements IHyperlink {
    @Override
    public void linkActivated() {
      if (location.file().endsWith(".html")) {
        ResultsView.openReport(Path.of(location.file()));
      } else {
        Navigation.reveal(location);
      }
    }

    @Override
    public void linkEntered() {
      // The console underlines it.
    }

    @Override
    public void linkExited() {
      // The same.
    }
  }
}
