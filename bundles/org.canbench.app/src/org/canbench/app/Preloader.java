package org.canbench.app;

import java.util.List;
import org.canbench.ui.Shared;
import org.canbench.ui.trace.TraceView;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.IStatus;
import org.eclipse.core.runtime.Status;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.nebula.widgets.nattable.NatTable;
import org.eclipse.ui.PlatformUI;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.wiring.BundleWiring;

/** Loads after the start what would otherwise stall the first editor or table. */
final class Preloader extends Job {
  private static final List<String> TABLE_PACKAGES =
      List.of(
          "config",
          "coordinate",
          "data",
          "grid",
          "layer",
          "painter",
          "resize",
          "selection",
          "style",
          "ui",
          "viewport");

  /** Those of Eclipse Collections that NatTable uses. Each brings dozens of classes. */
  private static final List<String> FACTORIES =
      List.of(
          "Sets",
          "primitive.IntBooleanMaps",
          "primitive.IntDoubleMaps",
          "primitive.IntIntMaps",
          "primitive.IntLists",
          "primitive.IntSets");

  Preloader() {
    super("Loading ahead");
    setSystem(true);
  }

  @Override
  protected IStatus run(IProgressMonitor monitor) {
    Shared.language();
    TABLE_PACKAGES.forEach(name -> loadPackage(NatTable.class, "/" + name));
    loadPackage(TraceView.class, "");
    FACTORIES.forEach(
        name -> load(NatTable.class, "org.eclipse.collections.api.factory." + name, true));
    return Status.OK_STATUS;
  }

  /** Without initialising, which some classes allow only on the UI thread. */
  private static void loadPackage(Class<?> anchor, String subpackage) {
    String folder = anchor.getPackageName().replace('.', '/') + subpackage;
    BundleWiring wiring = FrameworkUtil.getBundle(anchor).adapt(BundleWiring.class);
    int scope = BundleWiring.LISTRESOURCES_LOCAL | BundleWiring.LISTRESOURCES_RECURSE;
    for (String file : wiring.listResources(folder, "*.class", scope)) {
      load(anchor, file.substring(0, file.lastIndexOf('.')).replace('/', '.'), false);
    }
  }

  private static void load(Class<?> anchor, String name, boolean initialise) {
    try {
      if (PlatformUI.isWorkbenchRunning() && !PlatformUI.getWorkbench().isClosing()) {
        // Asking for members makes Java verify the class, too.
        Class.forName(name, initialise, anchor.getClassLoader()).getConstructors();
      }
    } catch (ClassNotFoundException | LinkageError e) {
      // If the class is ever needed, its first use reports this.
    }
  }
}
