package org.canbench.transport.plugin;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.canbench.api.AdapterPlugin;
import org.canbench.api.TraceFormatPlugin;

/**
 * The plug-ins in users' jars. They are plain Java services, so the commands and the workbench load
 * them alike. One that is broken is named among the problems, and the others still work.
 */
public final class Dropins {
  /** Ends a search in which every step fails anew. */
  private static final int MOST_PLUGINS = 1000;

  private static Dropins installed;

  private final Set<String> problems = new CopyOnWriteArraySet<>();
  private final List<AdapterPlugin> adapters;
  private final List<TraceFormatPlugin> traceFormats;

  private Dropins(List<Path> folders) {
    List<URL> jars = new ArrayList<>();
    folders.forEach(folder -> addJars(folder, jars));
    if (jars.isEmpty()) {
      adapters = List.of();
      traceFormats = List.of();
      return;
    }
    ClassLoader loader = new URLClassLoader(jars.toArray(URL[]::new), new OnlyTheApi());
    adapters = load(AdapterPlugin.class, loader, Dropins::hasNames);
    traceFormats =
        load(
            TraceFormatPlugin.class,
            loader,
            format -> !format.name().isBlank() && format.extension().matches("\\w+"));
  }

  /** Lets a plug-in bring its own version of any library, and see the same in both front ends. */
  private static final class OnlyTheApi extends ClassLoader {
    OnlyTheApi() {
      super(ClassLoader.getPlatformClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      if (!name.startsWith(AdapterPlugin.class.getPackageName() + ".")) {
        throw new ClassNotFoundException(name);
      }
      return AdapterPlugin.class.getClassLoader().loadClass(name);
    }
  }

  /** Those of the installation's folder, and of the one that CANBENCH_DROPINS names. */
  public static synchronized Dropins installed() {
    if (installed == null) {
      List<Path> folders = new ArrayList<>();
      Optional.ofNullable(System.getProperty("canbench.home"))
          .map(home -> Path.of(home, "dropins"))
          .filter(Files::isDirectory)
          .ifPresent(folders::add);
      Optional.ofNullable(System.getenv("CANBENCH_DROPINS"))
          .filter(folder -> !folder.isEmpty())
          .ifPresent(folder -> folders.add(Path.of(folder)));
      installed = new Dropins(folders);
    }
    return installed;
  }

  private static boolean hasNames(AdapterPlugin adapter) {
    return adapter.scheme().matches("[a-z][a-z0-9_-]+") && !adapter.title().isBlank();
  }

  private void addJars(Path folder, List<URL> jars) {
    try (Stream<Path> files = Files.list(folder)) {
      files
          .filter(file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".jar"))
          .sorted()
          .forEach(file -> addJar(file, jars));
    } catch (IOException e) {
      problems.add("the folder of plug-ins " + folder + " cannot be read");
    }
  }

  private void addJar(Path file, List<URL> jars) {
    try {
      // A class loader would pass over a damaged jar in silence.
      new ZipFile(file.toFile()).close();
      jars.add(file.toUri().toURL());
    } catch (IOException e) {
      problems.add("the plug-in " + file + " is no jar that can be read: " + e.getMessage());
    }
  }

  private <T> List<T> load(Class<T> kind, ClassLoader loader, Predicate<T> named) {
    List<T> found = new ArrayList<>();
    Iterator<T> services = ServiceLoader.load(kind, loader).iterator();
    for (int tries = 0; tries < MOST_PLUGINS; tries++) {
      try {
        if (!services.hasNext()) {
          break;
        }
        T plugin = services.next();
        if (named.test(plugin)) {
          found.add(plugin);
        } else {
          problems.add("the plug-in " + plugin.getClass().getName() + " has no valid name");
        }
      } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
        problems.add(
            "a plug-in cannot be loaded: "
                + e.getMessage()
                + (e.getCause() == null ? "" : " (" + e.getCause() + ")"));
      }
    }
    return List.copyOf(found);
  }

  public List<AdapterPlugin> adapters() {
    return adapters;
  }

  public List<TraceFormatPlugin> traceFormats() {
    return traceFormats;
  }

  /** Notes why a plug-in that was loaded is not used. */
  public void refuse(AdapterPlugin plugin, String reason) {
    problems.add("the plug-in " + plugin.getClass().getName() + " is not used: " + reason);
  }

  public List<String> problems() {
    return List.copyOf(problems);
  }

  /** To end a message that an adapter or format is unknown. Empty if all plug-ins were loaded. */
  public String excuse() {
    return problems.stream().map(problem -> "; " + problem).collect(Collectors.joining());
  }
}
