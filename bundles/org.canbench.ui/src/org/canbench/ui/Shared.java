package org.canbench.ui;

import org.canbench.instruments.Instruments;
import org.canbench.lang.Language;
import org.canbench.runner.Workshop;
import org.eclipse.core.runtime.ILog;

/** What all parts of the workbench use. */
public final class Shared {
  private static Language language;

  private Shared() {}

  /** The first call takes most of a second, so make it off the UI thread. */
  public static synchronized Language language() {
    if (language == null) {
      language = new Language(new Instruments());
    }
    return language;
  }

  public static void logError(String message, Throwable cause) {
    ILog.of(Shared.class).error(message, cause);
  }

  public static Workshop workshop() {
    return new Workshop(Shared::language, Instruments.behaviours(), AdapterServices::all);
  }
}
