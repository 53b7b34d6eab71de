import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;

/**
 * Writes the two jars that the start scripts run. Each holds only a class path, which is worked out
 * from the bundles' manifests. The arguments are the folders of built products.
 */
public final class StartJars {
  private static final Pattern CLAUSE = Pattern.compile("(?:[^,\"]++|\"[^\"]*+\")++");
  private static final Pattern SIGNATURE = Pattern.compile("META-INF/[^/]+\\.(SF|RSA|DSA|EC)");

  private record Bundle(Path jar, Attributes headers) {
    /** The names in a header, without the optional ones. */
    List<String> names(String header) {
      return CLAUSE
          .matcher(Optional.ofNullable(headers.getValue(header)).orElse(""))
          .results()
          .map(clause -> clause.group().strip())
          .filter(clause -> !clause.matches(".*resolution:=\"?optional.*"))
          .map(clause -> clause.split(";")[0])
          .toList();
    }

    String name() {
      return names("Bundle-SymbolicName").get(0);
    }
  }

  private final Path home;
  private final List<Bundle> bundles = new ArrayList<>();

  private StartJars(Path home) throws IOException {
    this.home = home;
    try (Stream<Path> files = Files.list(home.resolve("plugins"))) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        try (JarFile jar = new JarFile(file.toFile(), false)) {
          bundles.add(new Bundle(file, jar.getManifest().getMainAttributes()));
        }
      }
    }
  }

  public static void main(String[] folders) throws IOException {
    for (String folder : folders) {
      new StartJars(Path.of(folder)).write();
    }
  }

  private void write() throws IOException {
    Set<Bundle> commands = new LinkedHashSet<>();
    addWithNeeds(named("org.canbench.cli"), commands);
    // No manifest names these: the adapters are services, and Xtext logs through a facade.
    addWithNeeds(named("org.canbench.transport.adapters"), commands);
    addWithNeeds(named("org.apache.log4j"), commands);
    commands.add(named("org.eclipse.equinox.common"));
    write("commands.jar", "org.canbench.cli.Main", commands);
    write(
        "workbench.jar",
        "org.eclipse.equinox.launcher.Main",
        Set.of(named("org.eclipse.equinox.launcher")));
    removeSignature(named("org.eclipse.osgi").jar());
  }

  private Bundle named(String name) {
    return bundles.stream()
        .filter(bundle -> bundle.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException(home + " lacks the bundle " + name));
  }

  private void addWithNeeds(Bundle bundle, Set<Bundle> found) {
    // EMF and Xtext would take these for a sign that they run in Eclipse.
    boolean platform = bundle.name().matches("org\\.eclipse\\.(osgi|core\\..*)");
    if (platform || !found.add(bundle)) {
      return;
    }
    bundle.names("Require-Bundle").forEach(name -> addWithNeeds(named(name), found));
    List<String> imports = bundle.names("Import-Package");
    for (Bundle other : bundles) {
      if (!Collections.disjoint(other.names("Export-Package"), imports)) {
        addWithNeeds(other, found);
      }
    }
  }

  private void write(String name, String mainClass, Set<Bundle> path) throws IOException {
    for (Bundle bundle : path) {
      removeSignature(bundle.jar());
    }
    Manifest manifest = new Manifest();
    Attributes headers = manifest.getMainAttributes();
    headers.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    headers.put(Attributes.Name.MAIN_CLASS, mainClass);
    headers.put(
        Attributes.Name.CLASS_PATH,
        path.stream()
            .map(bundle -> "../plugins/" + bundle.jar().getFileName())
            .collect(Collectors.joining(" ")));
    Path jar = Files.createDirectories(home.resolve("start")).resolve(name);
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
  }

  /** Java would verify a signed jar at every start, and leave its classes out of an archive. */
  private static void removeSignature(Path file) throws IOException {
    Path unsigned = file.resolveSibling(file.getFileName() + ".new");
    try (JarFile jar = new JarFile(file.toFile(), false)) {
      if (jar.stream().noneMatch(entry -> SIGNATURE.matcher(entry.getName()).matches())) {
        return;
      }
      Manifest manifest = jar.getManifest();
      manifest.getEntries().clear();
      try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(unsigned), manifest)) {
        for (ZipEntry entry : Collections.list(jar.entries())) {
          String name = entry.getName();
          if (!name.equals(JarFile.MANIFEST_NAME) && !SIGNATURE.matcher(name).matches()) {
            out.putNextEntry(new ZipEntry(name));
            jar.getInputStream(entry).transferTo(out);
          }
        }
      }
    }
    Files.move(unsigned, file, StandardCopyOption.REPLACE_EXISTING);
  }
}
