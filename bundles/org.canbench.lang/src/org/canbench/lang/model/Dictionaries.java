package org.canbench.lang.model;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.eds.DeviceFileResource;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.EntryName;
import org.canbench.lang.ast.Literal;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Evaluator;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Spelling;
import org.canbench.model.file.FileNames;
import org.canbench.model.od.DeviceFile;
import org.eclipse.emf.ecore.EObject;

/** Connects devices and nodes to their EDS. */
public final class Dictionaries {
  private static final Memo<EObject, Optional<ObjectDictionary>> DICTIONARIES =
      new Memo<>(Dictionaries::read, Optional.empty());

  private Dictionaries() {}

  /** The device or node that names the EDS of a device or node. */
  private static EObject holder(EObject owner) {
    if (owner instanceof DeviceDecl device && device.getEds() == null) {
      return Inheritance.basesOf(device).stream()
          .filter(base -> base.getEds() != null)
          .findFirst()
          .orElse(device);
    }
    return owner instanceof NodeDecl node && node.getEds() == null
        ? holder(node.getDevice())
        : owner;
  }

  /** Whether the place is in a profile, whose EDS only its heirs name. */
  public static boolean isOpenAt(EObject place) {
    return Inheritance.deviceAround(place).filter(DeviceDecl::isProfile).isPresent();
  }

  public static boolean isCanopen(DeviceDecl device) {
    return device.isProfile() || pathOf(device).isPresent();
  }

  public static boolean isUnreadable(DeviceDecl device) {
    return pathOf(device).isPresent() && of(device).isEmpty();
  }

  /** That of the node before the dot, which the evaluator must know, or else the device's own. */
  public static Optional<ObjectDictionary> at(ObjectAccess access, Evaluator evaluator) {
    return access.getNode() == null
        ? ownerOf(access).flatMap(Dictionaries::of)
        : evaluator.evaluate(access.getNode()).as(Value.Placed.class, "a node").dictionary();
  }

  public static Optional<String> pathOf(EObject owner) {
    EObject holder = holder(owner);
    if (holder instanceof NodeDecl node) {
      return Optional.of(node.getEds()).filter(path -> !Devices.isDbc(path));
    }
    return holder instanceof DeviceDecl device
        ? Optional.ofNullable(device.getEds())
        : Optional.empty();
  }

  /** The EDS of a device or node that has one. */
  public static DeviceFileResource load(EObject owner) throws IOException {
    return load(holder(owner), pathOf(owner).orElseThrow());
  }

  /** The device file at a path that the holder names. */
  public static DeviceFileResource load(EObject holder, String path) throws IOException {
    if (!DeviceFileResource.EXTENSIONS.contains(FileNames.extensionOf(path))) {
      throw new IOException("the name of a device file must end in .eds, .dcf, .xdd or .xdc");
    }
    return (DeviceFileResource)
        Imports.load(holder.eResource().getResourceSet(), Imports.resolve(holder, path));
  }

  /** Empty for a plain CAN device, and where the EDS cannot be read. */
  public static Optional<DeviceFile> fileOf(EObject owner) {
    try {
      return pathOf(owner).isEmpty() ? Optional.empty() : Optional.of(load(owner).deviceFile());
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  public static Optional<ObjectDictionary> of(EObject owner) {
    return DICTIONARIES.get(owner);
  }

  private static Optional<ObjectDictionary> read(EObject owner) {
    int nodeId = owner instanceof NodeDecl node ? Constants.integer(node.getNumber()).orElse(0) : 0;
    return fileOf(owner).map(file -> ObjectDictionary.of(file, nodeId));
  }

  /** The node before the dot, or else the device around the access. */
  public static Optional<EObject> ownerOf(ObjectAccess access) {
    if (access.getNode() == null) {
      return Inheritance.deviceAround(access).map(EObject.class::cast);
    }
    Type owner = Types.of(access.getNode());
    return owner instanceof Type.OfNode node
        ? Optional.of(node.node())
        : owner.description().map(EObject.class::cast);
  }

  /** The entry, if it exists and its address is known before the run. */
  public static Optional<DictionaryEntry> entryOf(ObjectAccess access) {
    return ownerOf(access)
        .filter(any -> access.getEntry() != null)
        .flatMap(Dictionaries::of)
        .flatMap(
            dictionary ->
                NotKnownException.attempt(
                    () -> find(dictionary, access.getEntry(), Constants.evaluator())));
  }

  public static DictionaryEntry find(
      ObjectDictionary dictionary, EntryName name, Evaluator evaluator) {
    if (name.getText() != null) {
      return named(dictionary, name.getText());
    }
    Address address = addressOf(name, evaluator);
    boolean decimal =
        name.getIndex() instanceof Literal literal
            && !literal.getNumber().toLowerCase(Locale.ROOT).startsWith("0x");
    return dictionary
        .entry(address)
        .orElseThrow(
            () ->
                new ValueException(
                    "the EDS has no object "
                        + address
                        + dictionary
                            .typeFault(address)
                            .map(fault -> " to use: it " + fault)
                            .orElse("")
                        + (decimal ? "; write 0x before a hexadecimal index" : "")));
  }

  /** For a name that is given by numbers. */
  public static Address addressOf(EntryName name, Evaluator evaluator) {
    return new Address(
        evaluator.quantity(name.getIndex()).toInt("an index", 0, 0xFFFF),
        name.getSubIndex() == null
            ? 0
            : evaluator.quantity(name.getSubIndex()).toInt("a sub-index", 0, 0xFF));
  }

  private static DictionaryEntry named(ObjectDictionary dictionary, String name) {
    List<DictionaryEntry> matches = dictionary.named(name);
    if (matches.isEmpty()) {
      throw new ValueException(
          "the EDS has no object named \""
              + name
              + "\""
              + Spelling.hint(
                  name, dictionary.entries().stream().map(DictionaryEntry::name).toList()));
    }
    if (matches.size() > 1) {
      throw new ValueException(
          "several objects are named \""
              + name
              + "\", such as "
              + matches.get(0).address()
              + " and "
              + matches.get(1).address()
              + "; give the index instead");
    }
    return matches.get(0);
  }
}
