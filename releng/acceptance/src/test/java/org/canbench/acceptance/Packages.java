package org.canbench.acceptance;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * The archives, made once for all tests, as on a machine that cannot fetch a JDK for Windows.
 *
 * @param output what releng/package said
 */
record Packages(Path folder, String output) implements AutoCloseable {
  /** Gives them to the tests that have a parameter of this type. */
  static final class Resolver implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == Packages.class;
    }

    @Override
    public Packages resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return context
          .getRoot()
          .getStore(ExtensionContext.Namespace.GLOBAL)
          .getOrComputeIfAbsent(Packages.class, key -> make(), Packages.class);
    }
  }

  private static Packages make() {
    try (Shell shell = new Shell(Files.createTempDirectory("packages"))) {
      Path fetcher = Files.writeString(shell.folder().resolve("micromamba"), "#!/bin/sh\nexit 1\n");
      assertTrue(fetcher.toFile().setExecutable(true));
      shell.export("PATH", shell.folder() + ":" + System.getenv("PATH"));
      shell.export("CANBENCH_BUILT", "1");
      shell.export("CANBENCH_WINDOWS_JDK", "");
      shell.export("XDG_CACHE_HOME", shell.folder().toString());
      return new Packages(
          shell.folder(), shell.start(Shell.CHECKOUT + "/releng/package", "archives").endsWith(0));
    } catch (IOException | InterruptedException e) {
      throw new ParameterResolutionException("the archives cannot be made", e);
    }
  }

  Path archive(String ending) throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("archives"))) {
      return files.filter(file -> file.toString().endsWith(ending)).findFirst().orElseThrow();
    }
  }

  /** Installs the one for Linux, and returns its folder. */
  Path unpackInto(Path parent) throws IOException, InterruptedException {
    Files.createDirectories(parent);
    try (Shell shell = new Shell(folder)) {
      shell
          .start("tar", "-xzf", "" + archive("linux-x86_64.tar.gz"), "-C", "" + parent)
          .endsWith(0);
    }
    try (Stream<Path> files = Files.list(parent)) {
      return files.findFirst().orElseThrow();
    }
  }

  @Override
  public void close() throws IOException {
    new ProcessBuilder("rm", "-rf", folder.toString()).start().onExit().join();
  }
}
