package org.canbench.lang.model;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.NodeDecl;
import org.eclipse.emf.common.notify.Adapter;
import org.eclipse.emf.common.notify.impl.AdapterImpl;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.resource.ResourceSet;
import org.eclipse.emf.ecore.util.EcoreUtil;

/**
 * Lets a description build on another. Each heir gets its own copy of every description above it,
 * parsed anew. Names, types and objects in a copy are those of the heir, so inherited code uses
 * what the heir replaces, and everything that is compiled from it fits the heir's EDS.
 */
public final class Inheritance {
  public static final int LONGEST_CHAIN = 16;

  /** Marks the resource of a copy. */
  private static final class Copy extends AdapterImpl {
    private final DeviceDecl original;
    private final DeviceDecl heir;

    Copy(DeviceDecl original, DeviceDecl heir) {
      this.original = original;
      this.heir = heir;
    }
  }

  /** Marks the resource of a description that a node's line makes out of a base and an EDS. */
  private static final class Joined extends AdapterImpl {
    private final NodeDecl node;

    Joined(NodeDecl node) {
      this.node = node;
    }
  }

  private static final Memo<DeviceDecl, List<DeviceDecl>> BASES =
      new Memo<>(Inheritance::follow, List.of());

  private Inheritance() {}

  /** The descriptions that it builds on, the nearest first. A cycle ends the list. */
  public static List<DeviceDecl> basesOf(DeviceDecl device) {
    return BASES.get(device);
  }

  private static List<DeviceDecl> follow(DeviceDecl device) {
    List<DeviceDecl> bases = new ArrayList<>();
    Optional<DeviceDecl> next = Syntax.linked(device.getBase());
    while (next.isPresent()
        && next.get() != device
        && !bases.contains(next.get())
        && bases.size() < LONGEST_CHAIN) {
      bases.add(next.get());
      next = Syntax.linked(next.get().getBase());
    }
    return List.copyOf(bases);
  }

  public static boolean isOrBuildsOn(DeviceDecl device, DeviceDecl base) {
    return device == base || basesOf(device).contains(base);
  }

  /** The device, and then its copies of its bases. */
  static List<DeviceDecl> layersOf(DeviceDecl device) {
    List<DeviceDecl> layers = new ArrayList<>(List.of(device));
    for (DeviceDecl base : basesOf(device)) {
      Regions.Region region = Regions.of(base);
      String source = Regions.sourceOf(base);
      // Blanks keep every line and column where the user sees it.
      String text =
          source.substring(0, region.start()).replaceAll("[^\\r\\n]", " ")
              + source.substring(region.start(), region.end());
      URI uri = variantOf(base, EcoreUtil.getURI(device) + " " + layers.size());
      parse(base, uri, text, new Copy(base, device)).ifPresent(layers::add);
    }
    return layers;
  }

  /** The description in {@code node x: Base from "x.eds"}. Equal lines share one. */
  static Optional<DeviceDecl> join(NodeDecl node, DeviceDecl base) {
    URI uri = variantOf(node, base.getName() + " " + node.getEds());
    Optional<DeviceDecl> joined = parse(node, uri, "device Joined", new Joined(node));
    joined
        .filter(device -> device.getEds() == null)
        .ifPresent(
            device -> {
              device.setName(base.getName() + " from \"" + node.getEds() + "\"");
              device.setEds(node.getEds());
              device.setBase(base);
            });
    return joined;
  }

  /** The same file, so that paths and locations hold, but another resource. */
  private static URI variantOf(EObject source, String key) {
    return source
        .eResource()
        .getURI()
        .appendQuery(UUID.nameUUIDFromBytes(key.getBytes(StandardCharsets.UTF_8)).toString());
  }

  private static Optional<DeviceDecl> parse(EObject source, URI uri, String text, Adapter mark) {
    ResourceSet resources = source.eResource().getResourceSet();
    Resource resource = resources.getResource(uri, false);
    if (resource == null) {
      resource = resources.createResource(uri);
      resource.eAdapters().add(mark);
      try {
        resource.load(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), Map.of());
      } catch (IOException e) {
        throw new UncheckedIOException("this text has been read before", e);
      }
    }
    return Imports.contentOf(resource)
        .flatMap(file -> Syntax.first(file.getDeclarations(), DeviceDecl.class));
  }

  private static <T> Optional<T> markOf(Resource resource, Class<T> kind) {
    if (resource != null && resource.getURI().hasQuery()) {
      for (Adapter adapter : resource.eAdapters()) {
        if (kind.isInstance(adapter)) {
          return Optional.of(kind.cast(adapter));
        }
      }
    }
    return Optional.empty();
  }

  /** Whether no file has this resource's text. */
  public static boolean isMadeUp(Resource resource) {
    return resource.getURI().hasQuery();
  }

  public static boolean isInherited(EObject place) {
    return heirOf(place.eResource()).isPresent();
  }

  /** For a copy: the description that it was made for. */
  public static Optional<DeviceDecl> heirOf(Resource resource) {
    return markOf(resource, Copy.class).map(copy -> copy.heir);
  }

  /** The description whose member the place is or lies in, by inheritance or not. */
  public static Optional<DeviceDecl> deviceAround(EObject place) {
    return Syntax.around(place, DeviceDecl.class)
        .map(device -> heirOf(device.eResource()).orElse(device));
  }

  /** The node's line, where that makes the description. */
  public static Optional<NodeDecl> lineOf(DeviceDecl device) {
    return markOf(device.eResource(), Joined.class).map(joined -> joined.node);
  }

  /** The same place in the text that the user wrote. */
  public static EObject originalOf(EObject place) {
    return markOf(place.eResource(), Copy.class)
        .map(
            copy ->
                Syntax.around(place, DeviceDecl.class)
                    .map(
                        device ->
                            device == place
                                ? copy.original
                                : EcoreUtil.getEObject(
                                    copy.original,
                                    EcoreUtil.getRelativeURIFragmentPath(device, place)))
                    .orElse(copy.original.eContainer()))
        .orElse(place);
  }
}
