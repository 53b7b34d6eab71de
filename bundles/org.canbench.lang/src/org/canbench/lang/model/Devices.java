package org.canbench.lang.model;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.device.dbc.Dbc;
import org.canbench.device.dbc.DbcMessage;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Value;
import org.canbench.lang.ast.BusDecl;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Member;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.Placement;
import org.canbench.lang.eval.Evaluator;
import org.canbench.model.file.FileNames;
import org.canbench.model.file.Problem;
import org.eclipse.emf.common.notify.impl.AdapterImpl;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.resource.ResourceSet;

/** Connects nodes to their descriptions. That of a DBC file is derived from it, as text. */
public final class Devices {
  private static final String SCHEME = "dbc";
  private static final int MOST_REMARKS = 10;

  /** The description of one DBC file. It hangs on its resource, so each program derives it once. */
  public static final class Derived extends AdapterImpl {
    private final URI source;
    private final String text;
    private final List<String> remarks;

    private Derived(URI source, String text, List<String> remarks) {
      this.source = source;
      this.text = text;
      this.remarks = remarks;
    }

    public String text() {
      return text;
    }

    /** The file's first faults, and what a sequence cannot use of it. */
    public List<String> remarks() {
      return remarks.stream().limit(MOST_REMARKS).toList();
    }

    private Optional<DeviceDecl> device() {
      return Imports.contentOf((Resource) getTarget())
          .flatMap(file -> Syntax.first(file.getDeclarations(), DeviceDecl.class));
    }
  }

  private static final Memo<NodeDecl, Optional<DeviceDecl>> DERIVED =
      new Memo<>(Devices::tryToDerive, Optional.empty());

  private Devices() {}

  public static boolean isDbc(String path) {
    return FileNames.extensionOf(path).equals("dbc");
  }

  public static boolean namesDbc(NodeDecl node) {
    return node.getEds() != null && isDbc(node.getEds()) && node.getDevice() == null;
  }

  public static boolean isPlainCan(NodeDecl node) {
    return node.isAddressed() || namesDbc(node);
  }

  /** Empty for a node that has only its EDS, and where validation reports why it has none. */
  public static Optional<DeviceDecl> of(Placement placement) {
    return placement instanceof NodeDecl node && node.getEds() != null
        ? DERIVED.get(node)
        : Syntax.linked(placement.getDevice());
  }

  /**
   * The member that an expression names, as the node before its dot has it. Throws a
   * NotKnownException where that depends on a node which the evaluator does not know.
   */
  public static Named memberAt(Expression expression, Evaluator evaluator) {
    Named member = Syntax.named(expression).orElseThrow(NotKnownException::new);
    return variesByNode(expression)
        ? Members.on(
            evaluator
                .evaluate(((Member) expression).getReceiver())
                .as(Value.Placed.class, "a node")
                .name(),
            member)
        : member;
  }

  /** Whether it names a member of some node that is known only by a base of its description. */
  public static boolean variesByNode(Expression expression) {
    return expression instanceof Member member
        && Types.of(member.getReceiver()) instanceof Type.OfDevice
        && Syntax.named(member).filter(Members::variesByNode).isPresent();
  }

  /** Whether it names a description that is not to be had. */
  public static boolean isUnresolved(NodeDecl node) {
    return (node.getDevice() != null || namesDbc(node)) && of(node).isEmpty();
  }

  public static Optional<Derived> derivedIn(Resource resource) {
    return resource.eAdapters().stream()
        .filter(Derived.class::isInstance)
        .map(Derived.class::cast)
        .findFirst();
  }

  /** The file that a resource was made from. */
  public static URI sourceOf(Resource resource) {
    return derivedIn(resource).map(derived -> derived.source).orElse(resource.getURI());
  }

  private static Optional<DeviceDecl> tryToDerive(NodeDecl node) {
    if (!namesDbc(node)) {
      return Syntax.linked(node.getDevice()).flatMap(base -> Inheritance.join(node, base));
    }
    try {
      return derive(node).device();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** The resource is no file, so that neither validation nor a rename takes it for the user's. */
  public static Derived derive(NodeDecl node) throws IOException {
    URI source = Imports.resolve(node, node.getEds());
    boolean addressed = node.getNumber() != null;
    boolean fdBus = Syntax.linked(node.getBus()).map(BusDecl::getDataBitrate).isPresent();
    URI uri =
        URI.createHierarchicalURI(SCHEME, null, null, source.segments(), null, null)
            .appendFileExtension(
                (fdBus ? "fd." : "") + (addressed ? "addressed.device" : "device"));
    ResourceSet resources = node.eResource().getResourceSet();
    Optional<Derived> known =
        Optional.ofNullable(resources.getResource(uri, false)).flatMap(Devices::derivedIn);
    if (known.isPresent()) {
      return known.get();
    }
    List<String> remarks = new ArrayList<>();
    List<DbcMessage> messages;
    try (InputStream input = resources.getURIConverter().createInputStream(source)) {
      messages =
          Dbc.read(
              input,
              FileNames.nameOf(source),
              Optional.empty(),
              problem -> {
                if (problem.severity() != Problem.Severity.NOTE) {
                  remarks.add(problem.location() + ": " + problem.message());
                }
              });
    }
    if (addressed && messages.stream().noneMatch(DbcMessage::j1939)) {
      remarks.add("the address has no effect, since the file has no J1939 messages");
    }
    String text =
        new DbcDescription(addressed, fdBus, remarks::add)
            .of(URI.decode(source.lastSegment()), messages);
    Resource resource = resources.createResource(uri);
    try {
      resource.load(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), Map.of());
      if (!resource.getErrors().isEmpty()) {
        throw new IOException(resource.getErrors().get(0).getMessage());
      }
    } catch (IOException e) {
      resources.getResources().remove(resource);
      throw new IOException("its description cannot be used: " + e.getMessage(), e);
    }
    Derived derived = new Derived(source, text, remarks);
    resource.eAdapters().add(derived);
    return derived;
  }
}
