package org.canbench.lang.ide;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.lang.ast.AstPackage;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.ast.BenchMember;
import org.canbench.lang.ast.BusDecl;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.SourceFile;
import org.canbench.lang.model.Regions;
import org.canbench.lang.model.Syntax;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.emf.ecore.util.EcoreUtil;

/** Changes to the text of a bench that touch only the words concerned, and never a comment. */
public final class BenchEdits {
  /**
   * What the form for a node asks. All are written as in the file.
   *
   * @param number with its keyword, as in "id 5"; a node from a DBC file may have none
   * @param serial empty for none, as is the config
   */
  public record NodeText(
      String name, String device, String number, String bus, String serial, String config) {
    public static NodeText of(NodeDecl node) {
      return new NodeText(
          node.getName(),
          Regions.sourceOf(node).substring(deviceIn(node).start(), deviceIn(node).end()),
          node.getNumber() == null
              ? ""
              : (node.isAddressed() ? "address " : "id ") + Syntax.textOf(node.getNumber()).strip(),
          node.isInstrument() ? "" : node.getBus().getName(),
          wordAt(node, AstPackage.Literals.NODE_DECL__SERIAL),
          wordAt(node, AstPackage.Literals.NODE_DECL__CONFIG));
    }

    private static String wordAt(NodeDecl node, EStructuralFeature feature) {
      return Regions.of(node, feature)
          .map(region -> Regions.sourceOf(node).substring(region.start(), region.end()))
          .orElse("");
    }

    public NodeText withConfig(String file) {
      return new NodeText(name, device, number, bus, serial, file);
    }
  }

  private record Edit(Regions.Region region, String text) {}

  private final BenchDecl bench;
  private final String text;
  private final String lineEnd;
  private final List<Edit> edits = new ArrayList<>();

  public BenchEdits(BenchDecl bench) {
    this.bench = bench;
    text = Regions.sourceOf(bench);
    lineEnd = text.contains("\r\n") ? "\r\n" : "\n";
  }

  public BenchEdits addImport(String line) {
    int start =
        lineStart(Regions.of(((SourceFile) bench.eContainer()).getDeclarations().get(0)).start());
    return text.contains(line)
        ? this
        : insert(
            text.substring(start).stripLeading().startsWith("import") ? start : 0, line + lineEnd);
  }

  public BenchEdits addBus(String name, String rate) {
    return addLine(BusDecl.class, "bus " + name + " " + rate);
  }

  public BenchEdits changeBus(BusDecl bus, String name, String rate) {
    rename(bus, AstPackage.Literals.NAMED__NAME, name);
    return replace(Regions.of(bus.getBitrate()), rate);
  }

  public BenchEdits addNode(NodeText node) {
    return addLine(
        NodeDecl.class,
        "node "
            + node.name()
            + ": "
            + node.device()
            + (" " + node.number()).stripTrailing()
            + " on "
            + node.bus()
            + clause("serial", node.serial())
            + clause("config", node.config()));
  }

  public BenchEdits addInstrument(String name, String device) {
    return addLine(NodeDecl.class, "instrument " + name + ": " + device);
  }

  public BenchEdits changeInstrument(NodeDecl instrument, String name, String device) {
    rename(instrument, AstPackage.Literals.NAMED__NAME, name);
    return replace(deviceIn(instrument), device);
  }

  /** A description, a file, or a description with a file. */
  private static Regions.Region deviceIn(NodeDecl node) {
    return Stream.of(AstPackage.Literals.PLACEMENT__DEVICE, AstPackage.Literals.NODE_DECL__EDS)
        .flatMap(feature -> Regions.of(node, feature).stream())
        .reduce((first, last) -> new Regions.Region(first.start(), last.end()))
        .orElseThrow();
  }

  public BenchEdits changeNode(NodeDecl node, NodeText wanted) {
    NodeText now = NodeText.of(node);
    rename(node, AstPackage.Literals.NAMED__NAME, wanted.name());
    Regions.Region device = deviceIn(node);
    if (now.number().isEmpty()) {
      replace(device, (wanted.device() + " " + wanted.number()).strip());
    } else {
      String[] words = (wanted.number().isEmpty() ? " " : wanted.number()).split(" ", 2);
      replace(device, wanted.device());
      replace(Regions.ofKeyword(node, now.number().split(" ")[0]), words[0]);
      replace(Regions.of(node.getNumber()), words[1]);
    }
    replace(Regions.of(node, AstPackage.Literals.NODE_DECL__BUS).orElseThrow(), wanted.bus());
    int end = Regions.of(node).end();
    changeClause(
        node,
        "serial",
        AstPackage.Literals.NODE_DECL__SERIAL,
        wanted.serial(),
        node.getConfig() == null ? end : startOfClause(node, "config"));
    changeClause(node, "config", AstPackage.Literals.NODE_DECL__CONFIG, wanted.config(), end);
    return this;
  }

  private int startOfClause(NodeDecl node, String keyword) {
    return text.substring(0, Regions.ofKeyword(node, keyword).start()).stripTrailing().length();
  }

  private void changeClause(
      NodeDecl node, String keyword, EStructuralFeature feature, String value, int place) {
    Regions.of(node, feature)
        .ifPresentOrElse(
            region ->
                replace(
                    value.isEmpty()
                        ? new Regions.Region(startOfClause(node, keyword), region.end())
                        : region,
                    value),
            () -> insert(place, clause(keyword, value)));
  }

  private static String clause(String keyword, String value) {
    return value.isEmpty() ? "" : " " + keyword + " " + value;
  }

  /** Its wires and simulator settings go with it. */
  public BenchEdits remove(BenchMember member) {
    Stream.concat(
            Stream.of(member),
            usesOf(member)
                .map(use -> Syntax.around(use.getEObject(), BenchMember.class).orElseThrow())
                .filter(user -> !(user instanceof NodeDecl)))
        .distinct()
        .forEach(
            gone -> {
              Regions.Region region = Regions.of(gone);
              int start = lineStart(region.start());
              int next = text.indexOf('\n', region.end()) + 1;
              boolean alone =
                  next > 0
                      && text.substring(start, region.start()).isBlank()
                      && text.substring(region.end(), next).isBlank();
              replace(alone ? new Regions.Region(start, next) : region, "");
            });
    return this;
  }

  private Stream<EStructuralFeature.Setting> usesOf(EObject target) {
    return EcoreUtil.UsageCrossReferencer.find(target, bench).stream();
  }

  private void rename(EObject target, EStructuralFeature name, String wanted) {
    replace(Regions.of(target, name).orElseThrow(), wanted);
    usesOf(target)
        .forEach(
            use ->
                replace(
                    Regions.of(use.getEObject(), use.getEStructuralFeature()).orElseThrow(),
                    wanted));
  }

  /** Below the last line of its kind, or else of the buses, or else of the heading. */
  private BenchEdits addLine(Class<? extends BenchMember> kind, String line) {
    Optional<Regions.Region> above =
        Stream.concat(
                Syntax.all(bench.getMembers(), BusDecl.class).stream(),
                Syntax.all(bench.getMembers(), kind).stream())
            .reduce((earlier, later) -> later)
            .map(Regions::of);
    int after = above.orElseGet(() -> Regions.ofKeyword(bench, "{")).end();
    int next = Regions.endOfLine(bench, after);
    String indent =
        above
            .map(region -> text.substring(lineStart(region.start()), region.start()))
            .filter(String::isBlank)
            .orElse("  ");
    return next < Regions.of(bench).end()
        ? insert(next, lineEnd + indent + line)
        : insert(after, lineEnd + indent + line + lineEnd);
  }

  private int lineStart(int offset) {
    return text.lastIndexOf('\n', offset - 1) + 1;
  }

  private BenchEdits insert(int offset, String words) {
    return replace(new Regions.Region(offset, offset), words);
  }

  private BenchEdits replace(Regions.Region region, String words) {
    edits.add(new Edit(region, words));
    return this;
  }

  /** The whole new text. */
  public String text() {
    StringBuilder result = new StringBuilder();
    int done = 0;
    for (Edit edit :
        edits.stream().sorted(Comparator.comparingInt(edit -> edit.region().start())).toList()) {
      result.append(text, done, edit.region().start()).append(edit.text());
      done = edit.region().end();
    }
    return result.append(text, done, text.length()).toString();
  }
}
