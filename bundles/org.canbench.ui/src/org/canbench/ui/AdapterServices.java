package org.canbench.ui;

import java.util.Objects;
import org.canbench.transport.live.Adapter;
import org.canbench.transport.live.Adapters;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;

/** The adapters that the installed bundles offer. */
public final class AdapterServices {
  private AdapterServices() {}

  /** They hold no state, so they stay in use for as long as this bundle runs. */
  public static Adapters all() {
    BundleContext context = FrameworkUtil.getBundle(AdapterServices.class).getBundleContext();
    try {
      return Adapters.withPlugins(
          context.getServiceReferences(Adapter.class, null).stream()
              .map(context::getService)
              .filter(Objects::nonNull)
              .toList());
    } catch (InvalidSyntaxException e) {
      throw new IllegalStateException("no filter was given", e);
    }
  }
}
