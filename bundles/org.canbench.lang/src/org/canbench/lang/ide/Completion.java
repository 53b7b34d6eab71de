package org.canbench.lang.ide;

import com.google.common.collect.Streams;
import com.google.inject.Injector;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.canbench.device.value.NumberText;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Units;
import org.canbench.lang.Language;
import org.canbench.lang.ast.Argument;
import org.canbench.lang.ast.Builtin;
import org.canbench.lang.ast.BusDecl;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.DeviceMember;
import org.canbench.lang.ast.Literal;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.Produce;
import org.canbench.lang.ast.Reference;
import org.canbench.lang.ast.TypeName;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Missing;
import org.canbench.lang.model.Presence;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Triggers;
import org.canbench.lang.model.TypeNames;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.xtext.AbstractElement;
import org.eclipse.xtext.CrossReference;
import org.eclipse.xtext.GrammarUtil;
import org.eclipse.xtext.Keyword;
import org.eclipse.xtext.ide.editor.contentassist.antlr.FollowElementComputer;
import org.eclipse.xtext.ide.editor.contentassist.antlr.IContentAssistParser;
import org.eclipse.xtext.nodemodel.ILeafNode;
import org.eclipse.xtext.nodemodel.INode;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.eclipse.xtext.resource.IEObjectDescription;
import org.eclipse.xtext.scoping.IScopeProvider;

/**
 * Proposes what can stand at the cursor. Keywords come from Xtext's content assist parser. Names
 * come from the scope of a stand-in name, so they are the very ones that would link.
 */
public final class Completion {
  private static final String STAND_IN = "standIn_";
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}_°%]*$");
  private static final Pattern OBJECT = Pattern.compile("\\bobject\\s+(\"[^\"]*|[\\w:]*)$");
  private static final Pattern AFTER_NUMBER =
      Pattern.compile("(?<![\\p{L}\\d_])\\d[\\d_.]*\\s*([\\p{L}°%]*)$");
  private static final Pattern IN_NAME =
      Pattern.compile("(?:(?<![\\p{L}\\d_])[\\p{L}_][\\p{L}\\d_]*\\.?|[)\\]]\\.)$");
  private static final Pattern STRING_OR_COMMENT =
      Pattern.compile("\"(?:[^\"\\\\\\r\\n]|\\\\.?)*+(\")?|//.*|/\\*(?s:.*?)(?:(\\*/)|\\z)");
  private static final Pattern DECLARATION =
      Pattern.compile("(?m)^(?:test|procedure|device|profile|bench|setup|teardown) ");

  /** What a line that is still being written may lack. */
  private static final List<String> ENDINGS =
      List.of(" timeout 1 s", " = 1", " id 1 on x", " every 1 s", ") {}", " {}", ".x");

  /** In the order in which they are offered. */
  public enum Kind {
    UNIT,
    VALUE,
    OBJECT,
    PROCEDURE,
    TYPE,
    KEYWORD
  }

  /** {@code edit} takes the place of what has been typed of it. */
  public record Proposal(String label, Kind kind, String detail, Edit edit) {}

  private final Language language;
  private final Injector injector;
  private final Draft draft;
  private final int offset;
  private final List<Proposal> proposals = new ArrayList<>();
  private int start;

  Completion(Language language, Injector injector, Draft draft, int offset) {
    this.language = language;
    this.injector = injector;
    this.draft = draft;
    this.offset = offset;
  }

  /**
   * Whether proposals may show without being asked for: in a name, or after the dot that follows
   * one. After a number they would be in the way, since most lines end there.
   */
  public static boolean isInvited(String text, int offset) {
    String line = lineBefore(text, offset);
    return OBJECT.matcher(line).results().anyMatch(object -> !object.group(1).isEmpty())
        || IN_NAME.matcher(line).find() && !AFTER_NUMBER.matcher(line).find();
  }

  private static String lineBefore(String text, int offset) {
    int lineStart =
        Math.max(text.lastIndexOf('\n', offset - 1), text.lastIndexOf('\r', offset - 1)) + 1;
    return text.substring(Math.max(lineStart, offset - 300), offset);
  }

  /** The string or comment that is still open at the cursor. */
  private Optional<String> openAtCursor() {
    return STRING_OR_COMMENT
        .matcher(draft.text())
        .region(0, offset)
        .results()
        .filter(found -> found.end() == offset && found.group(1) == null && found.group(2) == null)
        .map(MatchResult::group)
        .findFirst();
  }

  List<Proposal> proposals() throws IOException {
    Optional<String> open = openAtCursor();
    if (open.filter(text -> text.startsWith("/")).isPresent()) {
      return List.of();
    }
    String line = lineBefore(draft.text(), offset);
    int lineStart = offset - line.length();
    Matcher object = OBJECT.matcher(line);
    Matcher unit = AFTER_NUMBER.matcher(line);
    if (object.find()) {
      start = lineStart + object.start(1);
      addObjects(object.group(1).startsWith("\""));
    } else if (open.isEmpty()) {
      boolean afterNumber = unit.find();
      start =
          lineStart
              + (afterNumber
                  ? unit.start(1)
                  : WORD.matcher(line).results().findFirst().orElseThrow().start());
      List<AbstractElement> following = grammarAtStart();
      if (line.substring(0, start - lineStart).matches("\\s*on\\s+")) {
        Triggers.words().forEach(word -> add(word, Kind.KEYWORD, "event", word));
      } else if (afterNumber) {
        addUnits();
      } else {
        addNames();
      }
      Syntax.all(following, Keyword.class).stream()
          .filter(
              keyword ->
                  keyword.getValue().matches("[a-zA-Z]+")
                      && !GrammarUtil.containingRule(keyword).getName().equals("Name"))
          .map(Keyword::getValue)
          .sorted()
          .forEach(keyword -> add(keyword, Kind.KEYWORD, "", keyword));
    }
    Set<String> seen = new HashSet<>();
    return proposals.stream()
        .filter(proposal -> seen.add(proposal.label))
        .sorted(Comparator.comparing(Proposal::kind))
        .toList();
  }

  private void add(String label, Kind kind, String detail, String inserted) {
    String typed = draft.text().substring(start, offset).toLowerCase(Locale.ROOT);
    if (!label.equals(STAND_IN)
        && (kind == Kind.OBJECT
            ? (label + detail).toLowerCase(Locale.ROOT).contains(typed.replace("\"", ""))
            : label.toLowerCase(Locale.ROOT).startsWith(typed))) {
      boolean closed = inserted.endsWith("\"") && draft.text().startsWith("\"", offset);
      proposals.add(
          new Proposal(
              label, kind, detail, new Edit(start, offset - start + (closed ? 1 : 0), inserted)));
    }
  }

  /**
   * Only the declaration around the cursor is parsed, so that a fault elsewhere does not matter.
   */
  private List<AbstractElement> grammarAtStart() {
    String before = draft.text().substring(0, start);
    int from = DECLARATION.matcher(before).results().mapToInt(MatchResult::start).max().orElse(0);
    List<AbstractElement> following = new ArrayList<>();
    injector
        .getInstance(FollowElementComputer.class)
        .computeFollowElements(
            injector
                .getInstance(IContentAssistParser.class)
                .getFollowElements(before.substring(from), false),
            following::add);
    return following;
  }

  private Optional<ILeafNode> parseWith(String replacement, int end) throws IOException {
    String text = draft.text().substring(0, start) + replacement + draft.text().substring(end);
    return Optional.ofNullable(
        NodeModelUtils.findLeafNodeAtOffset(
            language
                .parse(draft.file(), draft.with(draft.file(), text).edited())
                .getParseResult()
                .getRootNode(),
            start));
  }

  /** Those that fit the place come first. */
  private void addUnits() throws IOException {
    Optional<Unit> expected =
        parseWith("s", offset)
            .map(NodeModelUtils::findActualSemanticObjectFor)
            .flatMap(element -> Syntax.around(element, Literal.class))
            .flatMap(ExpectedUnit::of);
    Units.symbols().stream()
        .filter(symbol -> !symbol.equals("bit/s"))
        .map(NumberText::unit)
        .sorted(Comparator.comparing(unit -> expected.filter(unit::isLike).isEmpty()))
        .forEach(unit -> add(unit.symbol(), Kind.UNIT, Units.quantityOf(unit), unit.symbol()));
  }

  private void addObjects(boolean byName) throws IOException {
    parseWith("0", offset + (byName && draft.text().startsWith("\"", offset) ? 1 : 0))
        .map(NodeModelUtils::findActualSemanticObjectFor)
        .flatMap(element -> Syntax.around(element, ObjectAccess.class))
        .flatMap(Dictionaries::ownerOf)
        .flatMap(Dictionaries::of)
        .stream()
        .flatMap(dictionary -> dictionary.entries().stream())
        .forEach(
            entry -> {
              String quoted = '"' + entry.name().replace("\\", "\\\\").replace("\"", "\\\"") + '"';
              add(
                  byName ? quoted : entry.address().toString(),
                  Kind.OBJECT,
                  byName ? entry.address().toString() : entry.name(),
                  byName ? quoted : entry.address().toString());
            });
  }

  private void addNames() throws IOException {
    Optional<ILeafNode> leaf = parseWith(STAND_IN, offset);
    leaf.ifPresent(this::addNamesFor);
    if (leaf.filter(Completion::isInFaultyText).isPresent()) {
      for (int i = 0; i < ENDINGS.size() && proposals.isEmpty(); i++) {
        parseWith(STAND_IN + ENDINGS.get(i), offset).ifPresent(this::addNamesFor);
      }
    }
  }

  /** The parser may blame what follows. */
  private static boolean isInFaultyText(INode leaf) {
    return Streams.stream(leaf.getRootNode().getAsTreeIterable())
        .filter(node -> node.getSyntaxErrorMessage() != null)
        .anyMatch(node -> node.getTotalEndOffset() >= leaf.getOffset());
  }

  private void addNamesFor(ILeafNode leaf) {
    EObject element = NodeModelUtils.findActualSemanticObjectFor(leaf);
    if (element instanceof TypeName) {
      Stream.of(
              TypeNames.WORDS.stream(),
              TypeNames.devicesAt(element).stream().map(DeviceDecl::getName),
              Units.symbols().stream())
          .flatMap(names -> names)
          .filter(Objects::nonNull)
          .forEach(name -> add(name, Kind.TYPE, "", name));
      return;
    }
    Optional<EReference> reference =
        Stream.<INode>iterate(leaf, Objects::nonNull, INode::getParent)
            .map(INode::getGrammarElement)
            .filter(CrossReference.class::isInstance)
            .findFirst()
            .filter(any -> element != null)
            .map(link -> GrammarUtil.getReference((CrossReference) link, element.eClass()));
    reference.ifPresent(
        link -> {
          if (element.eContainer() instanceof Argument argument
              && argument.getName() == null
              && argument.eContainer() instanceof Call call) {
            Arguments.formalsOf(Syntax.named(call.getCallee()).orElse(null))
                .forEach(
                    formal ->
                        add(
                            formal.getName() + " =",
                            Kind.VALUE,
                            Explanations.kindOf(formal),
                            formal.getName() + " = "));
          }
          boolean takesBus =
              element.eContainer() instanceof Argument
                  || element.eContainer() instanceof Produce
                  || !(element instanceof Reference);
          Streams.stream(
                  injector
                      .getInstance(IScopeProvider.class)
                      .getScope(element, link)
                      .getAllElements())
              .map(IEObjectDescription::getEObjectOrProxy)
              .filter(target -> takesBus || !(target instanceof BusDecl))
              .filter(
                  target ->
                      !(target instanceof DeviceMember)
                          || Presence.asksAbout(element)
                          || Missing.of(target).isEmpty())
              .sorted(Comparator.comparing(target -> target instanceof Builtin))
              .forEach(this::addName);
        });
  }

  private void addName(EObject target) {
    String name = Syntax.nameOf(target);
    boolean called = target instanceof Procedure || target instanceof Builtin && !name.equals("pi");
    if (!name.isEmpty() && name.regionMatches(true, 0, draft.text(), start, offset - start)) {
      add(
          name,
          called ? Kind.PROCEDURE : Kind.VALUE,
          Explanations.kindOf(target),
          target instanceof Procedure procedure
                  && procedure.getParameters().isEmpty()
                  && !draft.text().startsWith("(", offset)
              ? name + "()"
              : name);
    }
  }
}
