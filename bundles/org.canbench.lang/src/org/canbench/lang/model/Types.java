package org.canbench.lang.model;

import java.util.Objects;
import java.util.stream.Stream;
import org.canbench.device.value.Units;
import org.canbench.lang.ast.Binary;
import org.canbench.lang.ast.BooleanLiteral;
import org.canbench.lang.ast.BusDecl;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.ChoiceDecl;
import org.canbench.lang.ast.Constant;
import org.canbench.lang.ast.Converted;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.Element;
import org.canbench.lang.ast.EnumDecl;
import org.canbench.lang.ast.Group;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.ListLiteral;
import org.canbench.lang.ast.Literal;
import org.canbench.lang.ast.Member;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.Port;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.Receive;
import org.canbench.lang.ast.Reference;
import org.canbench.lang.ast.Sampling;
import org.canbench.lang.ast.ScpiAccess;
import org.canbench.lang.ast.Setting;
import org.canbench.lang.ast.Step;
import org.canbench.lang.ast.Sweep;
import org.canbench.lang.ast.TextLiteral;
import org.canbench.lang.ast.Track;
import org.canbench.lang.ast.TypeName;
import org.canbench.lang.ast.Unary;
import org.canbench.lang.ast.Variable;
import org.canbench.lang.ast.Within;
import org.canbench.lang.ast.util.AstSwitch;
import org.canbench.lang.model.Type.Simple;
import org.canbench.model.DataType;
import org.eclipse.emf.ecore.EObject;

/** Infers types and units. It reports nothing; validation compares its answers. */
public final class Types {
  private static final Memo<EObject, Type> TYPES =
      new Memo<>(new Inference()::doSwitch, Simple.UNKNOWN);

  private Types() {}

  /** The type of an expression, a type name, or anything that has a name. */
  public static Type of(EObject node) {
    return TYPES.get(node);
  }

  public static Type ofData(DataType type) {
    return switch (type.kind()) {
      case BOOLEAN -> Simple.BOOLEAN;
      case TEXT -> Simple.TEXT;
      case BYTES -> Simple.BYTES;
      case SIGNED, UNSIGNED, REAL -> Type.PLAIN;
    };
  }

  public static Type ofUnit(String text) {
    return Units.parse(text).<Type>map(Type.OfQuantity::new).orElse(Simple.UNKNOWN);
  }

  private static final class Inference extends AstSwitch<Type> {
    @Override
    public Type defaultCase(EObject node) {
      return Simple.UNKNOWN;
    }

    @Override
    public Type caseLiteral(Literal literal) {
      return literal.getUnit() == null ? Type.PLAIN : ofUnit(literal.getUnit());
    }

    @Override
    public Type caseTextLiteral(TextLiteral literal) {
      return Simple.TEXT;
    }

    @Override
    public Type caseBooleanLiteral(BooleanLiteral literal) {
      return Simple.BOOLEAN;
    }

    @Override
    public Type caseWithin(Within within) {
      return Simple.BOOLEAN;
    }

    @Override
    public Type caseGroup(Group group) {
      return of(group.getInner());
    }

    @Override
    public Type caseUnary(Unary unary) {
      return unary.getOperator().equals("not") ? Simple.BOOLEAN : of(unary.getOperand());
    }

    @Override
    public Type caseBinary(Binary binary) {
      return Operators.resultOf(Operators.of(binary), of(binary.getLeft()), of(binary.getRight()));
    }

    @Override
    public Type caseReference(Reference reference) {
      return BuiltinWords.of(reference)
          .map(
              word ->
                  switch (word) {
                    case VALUE -> of(Syntax.around(reference, Converted.class).orElse(null));
                    case SELF ->
                        new Type.OfDevice(Inheritance.deviceAround(reference).orElseThrow());
                    case BITRATE -> new Type.OfQuantity(Units.BIT_PER_SECOND);
                    default -> Type.PLAIN;
                  })
          .orElseGet(() -> of(reference.getTarget()));
    }

    @Override
    public Type caseMember(Member member) {
      return of(member.getMember());
    }

    @Override
    public Type caseObjectAccess(ObjectAccess access) {
      return Dictionaries.entryOf(access)
          .map(entry -> ofData(entry.type()))
          .orElseGet(
              () ->
                  of(access.getNode()) == Simple.NODE
                          || Dictionaries.ownerOf(access).filter(Dictionaries::isOpenAt).isPresent()
                          || Inheritance.isInherited(access)
                          || access.getEntry().getIndex() instanceof Group
                          || access.getEntry().getSubIndex() instanceof Group
                      ? Type.PLAIN
                      : Simple.UNKNOWN);
    }

    /** Nodes in one list count as their common kind. */
    @Override
    public Type caseListLiteral(ListLiteral list) {
      Type first = list.getItems().isEmpty() ? Simple.UNKNOWN : of(list.getItems().get(0));
      Type kind =
          first.description().stream()
              .flatMap(
                  device -> Stream.concat(Stream.of(device), Inheritance.basesOf(device).stream()))
              .<Type>map(Type.OfDevice::new)
              .filter(device -> list.getItems().stream().allMatch(item -> device.accepts(of(item))))
              .findFirst()
              .orElse(Simple.NODE);
      return new Type.OfList(
          first instanceof Type.OfNode || first instanceof Type.OfDevice ? kind : first);
    }

    @Override
    public Type caseElement(Element element) {
      return of(element.getList()) == Simple.BYTES ? Type.PLAIN : of(element.getList()).element();
    }

    @Override
    public Type caseSampling(Sampling sampling) {
      return new Type.OfList(of(sampling.getValue()));
    }

    @Override
    public Type caseReceive(Receive receive) {
      return of(receive.getFrame());
    }

    @Override
    public Type caseCall(Call call) {
      Named callee = Syntax.named(call.getCallee()).orElse(null);
      if (callee instanceof Procedure procedure) {
        return procedure.getResult() == null ? Simple.NOTHING : of(procedure.getResult());
      }
      if (callee instanceof LayoutDecl) {
        return of(callee);
      }
      if (Presence.of(call).isPresent()) {
        return Simple.BOOLEAN;
      }
      if (BenchCommand.of(call).isPresent()) {
        BenchCommand command = BenchCommand.of(call).get();
        if (command == BenchCommand.LAST_SENT && !call.getArguments().isEmpty()) {
          return of(call.getArguments().get(0).getValue());
        }
        return command == BenchCommand.ASK_NUMBER && call.getArguments().size() == 3
            ? of(call.getArguments().get(2).getValue())
            : command.result();
      }
      return Functions.of(call)
          .map(
              function ->
                  Functions.resultOf(
                      function,
                      call.getArguments().stream()
                          .map(argument -> of(argument.getValue()))
                          .toList()))
          .orElse(Simple.UNKNOWN);
    }

    @Override
    public Type caseConstant(Constant constant) {
      return of(constant.getValue());
    }

    @Override
    public Type caseVariable(Variable variable) {
      return of(variable.getType() == null ? variable.getValue() : variable.getType());
    }

    @Override
    public Type casePort(Port port) {
      return port.getCount() == null ? ofUnit("V") : new Type.OfList(ofUnit("V"));
    }

    @Override
    public Type caseSetting(Setting setting) {
      return of(setting.getValue());
    }

    @Override
    public Type caseParameter(Parameter parameter) {
      return of(parameter.getType());
    }

    @Override
    public Type caseStep(Step step) {
      Sweep sweep = (Sweep) step.eContainer();
      return sweep.getList() == null ? of(sweep.getFirst()) : of(sweep.getList()).element();
    }

    /** True and false are recorded as 1 and 0. */
    @Override
    public Type caseTrack(Track track) {
      Type source = of(track.getSource());
      return new Type.OfCurve(source == Simple.BOOLEAN ? Type.PLAIN : source);
    }

    @Override
    public Type caseNodeDecl(NodeDecl node) {
      return new Type.OfNode(node);
    }

    @Override
    public Type caseBusDecl(BusDecl bus) {
      return new Type.OfBus(bus);
    }

    @Override
    public Type caseLayoutDecl(LayoutDecl layout) {
      return new Type.OfFields(layout);
    }

    @Override
    public Type caseChoiceDecl(ChoiceDecl choice) {
      return new Type.OfChoice((EnumDecl) choice.eContainer());
    }

    @Override
    public Type caseConverted(Converted converted) {
      Type type = Options.of(converted).type();
      return ScpiDevices.accessOf(converted).filter(ScpiAccess::isList).isPresent()
          ? new Type.OfList(type)
          : type;
    }

    @Override
    public Type caseScpiAccess(ScpiAccess access) {
      return ScpiDevices.rawTypeOf(access);
    }

    @Override
    public Type caseTypeName(TypeName name) {
      String text = Objects.requireNonNullElse(name.getText(), "");
      Type type =
          switch (text) {
            case "number" -> Type.PLAIN;
            case "boolean" -> Simple.BOOLEAN;
            case "text" -> Simple.TEXT;
            case "bytes" -> Simple.BYTES;
            case "node" -> Simple.NODE;
            default ->
                TypeNames.declarationOf(name)
                    .map(Inference::declaredBy)
                    .orElseGet(() -> ofUnit(text));
          };
      if (name.isCurve() && type != Simple.UNKNOWN) {
        return new Type.OfCurve(type);
      }
      return name.isList() && type != Simple.UNKNOWN ? new Type.OfList(type) : type;
    }

    private static Type declaredBy(EObject declaration) {
      if (declaration instanceof DeviceDecl device) {
        return new Type.OfDevice(device);
      }
      return declaration instanceof EnumDecl enumeration
          ? new Type.OfChoice(enumeration)
          : of(declaration);
    }
  }
}
