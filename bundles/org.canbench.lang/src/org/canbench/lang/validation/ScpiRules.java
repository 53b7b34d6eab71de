package org.canbench.lang.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.canbench.device.coding.ScpiCodec;
import org.canbench.lang.ast.Addresses;
import org.canbench.lang.ast.AstPackage;
import org.canbench.lang.ast.BenchMember;
import org.canbench.lang.ast.BenchRule;
import org.canbench.lang.ast.Bitrates;
import org.canbench.lang.ast.BusDecl;
import org.canbench.lang.ast.ChannelDecl;
import org.canbench.lang.ast.ChoiceDecl;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.DeviceMember;
import org.canbench.lang.ast.EmergencyDecl;
import org.canbench.lang.ast.EnumDecl;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.KeepAlive;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.Listens;
import org.canbench.lang.ast.LssRange;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.Placement;
import org.canbench.lang.ast.Reaction;
import org.canbench.lang.ast.ScpiAccess;
import org.canbench.lang.ast.SecondBus;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.ast.SimulatedId;
import org.canbench.lang.ast.SimulatedStack;
import org.canbench.lang.ast.TextLiteral;
import org.canbench.lang.ast.TpdoTime;
import org.canbench.lang.eval.CommandArguments;
import org.canbench.lang.model.Devices;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Inheritance;
import org.canbench.lang.model.Options;
import org.canbench.lang.model.Presence;
import org.canbench.lang.model.ScpiDevices;
import org.canbench.lang.model.Syntax;
import org.canbench.transport.scpi.ScpiText;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.validation.Check;

/** The descriptions of SCPI instruments, their place in a bench, and the use of their signals. */
public class ScpiRules extends Rules {
  private static final List<Class<? extends DeviceMember>> FOR_A_BUS =
      List.of(
          LayoutDecl.class,
          Bitrates.class,
          Addresses.class,
          EmergencyDecl.class,
          ChannelDecl.class,
          KeepAlive.class,
          Listens.class,
          LssRange.class,
          TpdoTime.class,
          BenchRule.class);

  private static boolean isInInstrument(EObject place) {
    return Inheritance.deviceAround(place).filter(ScpiDevices::speaksScpi).isPresent();
  }

  @Check
  public void instrumentHasNothingOfABus(DeviceDecl device) {
    if (!ScpiDevices.speaksScpi(device)) {
      return;
    }
    if (Dictionaries.isCanopen(device)
        || Syntax.linked(device.getBase())
            .filter(base -> !ScpiDevices.speaksScpi(base))
            .isPresent()) {
      errorAtName("a SCPI instrument has no EDS, and can build only on another instrument", device);
    }
    device.getMembers().stream()
        .filter(member -> FOR_A_BUS.stream().anyMatch(kind -> kind.isInstance(member)))
        .forEach(
            member ->
                error("this is for a device on a CAN bus, not for a SCPI instrument", member));
  }

  @Check
  public void messagesCanBeSent(ScpiAccess access) {
    if (!isInInstrument(access)) {
      error(
          "only a SCPI instrument has queries and commands; begin with 'device NAME scpi'", access);
    } else if (ScpiDevices.formOf(access).isEmpty()) {
      error(
          "an answer is a number, boolean or text, a 'list of number', or a block such as 'list of"
              + " int16'",
          access,
          AstPackage.Literals.SCPI_ACCESS__FORM);
    } else if (access.isList() && access.getCommand() != null) {
      error("a list can only be read", access, AstPackage.Literals.SCPI_ACCESS__COMMAND);
    }
    if (access.getQuery() != null) {
      attempt(access, () -> CommandArguments.scpiMessage(access.getQuery(), true));
    }
    if (access.getCommand() != null) {
      attempt(access, () -> CommandArguments.scpiMessage(access.getCommand(), false));
      if (!access.getCommand().contains(ScpiCodec.PLACE)) {
        error(
            "put {} where the value goes, as in \"" + access.getCommand() + " {}\"",
            access,
            AstPackage.Literals.SCPI_ACCESS__COMMAND);
      }
    }
  }

  @Check
  public void wordsAreUsable(EnumDecl enumeration) {
    Map<String, String> words = ScpiDevices.wordsOf(enumeration);
    if (words.isEmpty()) {
      return;
    } else if (!isInInstrument(enumeration)) {
      errorAtName("only the choices of a SCPI instrument can be words", enumeration);
    } else if (words.size() < enumeration.getChoices().size()) {
      errorAtName("give every choice a word, or every choice a number", enumeration);
    }
    List<String> earlier = new ArrayList<>();
    for (ChoiceDecl choice : enumeration.getChoices()) {
      if (choice.getCode() instanceof TextLiteral literal) {
        String word = literal.getText();
        if (!word.matches("[!-~&&[^;?\"']]+( [!-~&&[^;?\"']]+)*")) {
          error("a word is plain ASCII, without quotes, ';' and '?'", literal);
        } else if (earlier.stream()
            .anyMatch(other -> ScpiText.isFormOf(other, word) || ScpiText.isFormOf(word, other))) {
          error("another choice already has this word", literal);
        } else {
          earlier.add(word);
        }
      }
    }
  }

  @Check
  public void wordsComeFromAnAnswer(SignalDecl signal) {
    if (Options.of(signal)
            .enumeration()
            .filter(choices -> !ScpiDevices.wordsOf(choices).isEmpty())
            .isPresent()
        && ScpiDevices.accessOf(signal)
            .filter(access -> ScpiDevices.itemOf(access).isEmpty())
            .isEmpty()) {
      errorAtName("choices that are words need a query or a command that has words", signal);
    }
  }

  @Check
  public void readHasAQuery(Expression expression) {
    if (expression.eContainingFeature() != AstPackage.Literals.ASSIGNMENT__TARGET
        && !Presence.asksAbout(expression)
        && !(expression.eContainer() instanceof Reaction)
        && Syntax.named(expression)
            .flatMap(ScpiDevices::accessOf)
            .filter(access -> access.getQuery() == null)
            .isPresent()) {
      error(Syntax.textOf(expression) + " has no query, so it cannot be read", expression);
    }
  }

  @Check
  public void instrumentIsPlacedAsOne(Placement placement) {
    boolean isInstrument = placement instanceof NodeDecl node && node.isInstrument();
    Devices.of(placement)
        .filter(device -> ScpiDevices.speaksScpi(device) != isInstrument)
        .ifPresent(
            device ->
                errorAtName(
                    isInstrument
                        ? device.getName()
                            + " is no SCPI instrument; its description would begin with 'device "
                            + device.getName()
                            + " scpi'"
                        : "write a SCPI instrument as 'instrument "
                            + placement.getName()
                            + ": "
                            + device.getName()
                            + "'",
                    placement));
    if (isInstrument
        && Syntax.all(placement.eContainer().eContents(), BusDecl.class).stream()
            .anyMatch(bus -> bus.getName().equals(placement.getName()))) {
      errorAtName("a bus has this name too, and --bus could not tell them apart", placement);
    }
  }

  @Check
  public void instrumentIsOnNoBus(BenchMember line) {
    NodeDecl owner =
        line instanceof SimulatedId id
            ? id.getOwner()
            : line instanceof SimulatedStack stack
                ? stack.getOwner()
                : line instanceof SecondBus second ? second.getOwner() : null;
    if (Syntax.linked(owner).filter(NodeDecl::isInstrument).isPresent()) {
      error(owner.getName() + " is an instrument, and is on no bus", line);
    }
  }
}
