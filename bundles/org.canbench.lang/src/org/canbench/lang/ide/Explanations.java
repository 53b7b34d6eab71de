package org.canbench.lang.ide;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.lang.ast.Builtin;
import org.canbench.lang.ast.BusDecl;
import org.canbench.lang.ast.ChoiceDecl;
import org.canbench.lang.ast.Constant;
import org.canbench.lang.ast.Converted;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.DeviceMember;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.RangeOption;
import org.canbench.lang.ast.ScpiAccess;
import org.canbench.lang.ast.Setting;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.ast.Step;
import org.canbench.lang.ast.Title;
import org.canbench.lang.ast.Track;
import org.canbench.lang.compile.Codecs;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.BenchCommand;
import org.canbench.lang.model.Members;
import org.canbench.lang.model.Missing;
import org.canbench.lang.model.Options;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.canbench.model.DictionaryEntry;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.nodemodel.INode;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;

/** What a hover or a proposal says about a declaration. */
final class Explanations {
  private Explanations() {}

  /** A few words, such as "signal in kHz". */
  static String kindOf(EObject element) {
    if (element instanceof Builtin builtin) {
      return Stream.of(BenchCommand.values())
          .filter(command -> command.toString().equals(builtin.getName()))
          .findFirst()
          .map(command -> "takes " + command.signature())
          .orElse("built in");
    }
    if (element instanceof NodeDecl node) {
      return (node.isInstrument() ? "instrument: " : "node: ")
          + Syntax.linked(node.getDevice()).map(DeviceDecl::getName).orElse(node.getEds());
    }
    if (element instanceof Procedure procedure) {
      return procedure.getParameters().stream()
              .map(Syntax::textOf)
              .collect(Collectors.joining(", ", "procedure (", ")"))
          + (procedure.getResult() == null ? "" : ": " + Syntax.textOf(procedure.getResult()));
    }
    String kind =
        element instanceof FrameDecl
            ? "frame"
            : element instanceof Step
                ? "sweep variable"
                : element instanceof Track
                    ? "recording"
                    : element.eClass().getName().replace("Decl", "").toLowerCase(Locale.ROOT);
    Type type = Types.of(element);
    if (type instanceof Type.OfQuantity quantity) {
      return kind
          + (quantity.unit().symbol().isEmpty() ? ": number" : " in " + quantity.unit().symbol());
    }
    return type == Type.Simple.UNKNOWN
            || element instanceof LayoutDecl
            || element instanceof BusDecl
            || element instanceof ChoiceDecl
        ? kind
        : kind + ": " + type;
  }

  static String of(EObject element) {
    List<String> lines = new ArrayList<>(List.of(Syntax.nameOf(element) + ": " + kindOf(element)));
    if (element instanceof Converted converted) {
      Options.of(converted).option(RangeOption.class).map(Syntax::textOf).ifPresent(lines::add);
    }
    Optional<String> missing =
        element instanceof DeviceMember ? Missing.of(element) : Optional.empty();
    if (missing.isPresent()) {
      lines.add("missing on this device: " + missing.get());
    } else if (element instanceof SignalDecl signal) {
      lines.add(
          Codecs.entryOf(signal)
              .map(Explanations::of)
              .orElseGet(
                  () ->
                      (signal.getSource() instanceof ObjectAccess
                                  || signal.getSource() instanceof ScpiAccess
                              ? ""
                              : "computed as ")
                          + Syntax.textOf(signal.getSource())));
    } else if (element instanceof LayoutDecl layout) {
      lines.add(
          Arguments.formalsOf(layout).stream()
              .map(Named::getName)
              .collect(Collectors.joining(", ", "fields: ", "")));
    } else if (element instanceof Parameter
        || element instanceof Constant
        || element instanceof Setting
        || element instanceof NodeDecl
        || element instanceof BusDecl) {
      lines.add(Syntax.textOf(element));
    }
    Types.of(element)
        .description()
        .or(
            () ->
                Optional.of(element)
                    .filter(DeviceDecl.class::isInstance)
                    .map(DeviceDecl.class::cast))
        .flatMap(device -> Members.first(device, Title.class))
        .map(Title::getText)
        .ifPresent(lines::add);
    commentAbove(element).ifPresent(lines::add);
    return String.join("\n", lines);
  }

  static String of(DictionaryEntry entry) {
    return "object "
        + ObjectCodec.describe(entry)
        + ", "
        + entry.type()
        + ", "
        + entry.access().name().toLowerCase(Locale.ROOT)
        + (entry.lowLimit().isEmpty() && entry.highLimit().isEmpty()
            ? ""
            : ", raw "
                + entry.lowLimit().orElse(entry.type().minimum())
                + " .. "
                + entry.highLimit().orElse(entry.type().maximum()));
  }

  private static Optional<String> commentAbove(EObject element) {
    INode node = NodeModelUtils.findActualNodeFor(element);
    if (node == null) {
      return Optional.empty();
    }
    List<String> before =
        (node.getRootNode().getText().substring(0, node.getOffset()) + ".")
            .lines()
            .map(String::strip)
            .toList();
    Deque<String> comment = new ArrayDeque<>();
    for (int i = before.size() - 2; i >= 0 && before.get(i).startsWith("//"); i--) {
      comment.push(before.get(i).substring(2).strip());
    }
    return Optional.of(String.join("\n", comment))
        .filter(text -> !text.isEmpty() && before.get(before.size() - 1).equals("."));
  }
}
