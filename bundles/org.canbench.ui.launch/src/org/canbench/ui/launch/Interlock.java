package org.canbench.ui.launch;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.canbench.device.Bench;
import org.canbench.installation.BadInputException;
import org.canbench.installation.Claims;
import org.canbench.installation.ConnectionSource;
import org.canbench.ui.Shared;
import org.eclipse.core.runtime.preferences.InstanceScope;
import org.osgi.service.prefs.BackingStoreException;
import org.osgi.service.prefs.Preferences;

/** Keeps the operator from starting the next unit while a device may be live, across restarts. */
final class Interlock {
  private static final Preferences STORE = InstanceScope.INSTANCE.getNode("org.canbench.ui.launch");
  private static final String REASON = "interlock";

  /** The notes of earlier runs that the operator has dealt with by hand. */
  private static final Set<String> ANSWERED = new HashSet<>();

  private static boolean justReleased;

  private Interlock() {}

  /** Empty text while the next unit may start. */
  static String reason() {
    return STORE.get(REASON, "");
  }

  static synchronized void engage(String reason) {
    justReleased = false;
    store(reason);
  }

  static synchronized void release() {
    justReleased = true;
    store("");
  }

  private static void store(String reason) {
    try {
      STORE.put(REASON, reason);
      STORE.flush();
    } catch (BackingStoreException e) {
      Shared.logError("Cannot save the state of the operator's view", e);
    }
  }

  /** Also refuses where a killed run, or one from elsewhere, has left a device on these buses. */
  static synchronized void admit(ConnectionSource buses, Collection<Bench> benches)
      throws BadInputException {
    List<String> notes =
        benches.stream()
            .distinct()
            .flatMap(bench -> Claims.leftOn(buses, bench).stream())
            .filter(note -> note.endsWith(Claims.REMEDY))
            .distinct()
            .toList();
    if (justReleased) {
      ANSWERED.addAll(notes);
    }
    justReleased = false;
    if (!ANSWERED.containsAll(notes)) {
      engage(String.join("\n", notes));
    }
    if (!reason().isEmpty()) {
      throw new BadInputException(reason());
    }
  }
}
