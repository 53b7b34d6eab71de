package org.canbench.device;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.canbench.canopen.lss.Identity;
import org.canbench.canopen.lss.IdentityRange;
import org.canbench.canopen.lss.LssDialect;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.device.coding.Signal;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.Facts;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.ValueText;

/** A kind of CANopen device: its dictionary, and its description, which may be none. */
public record DeviceType(Description description, ObjectDictionary dictionary) {
  public static final DeviceType UNKNOWN = of(ObjectDictionary.EMPTY);

  /** Where a device has one event timer for all its TPDOs. */
  public static final Address SHARED_TIMER = new Address(0x1800, PdoSettings.EVENT_TIMER);

  public static DeviceType of(ObjectDictionary dictionary) {
    return new DeviceType(Description.NONE, dictionary);
  }

  /** The description or else the device file; empty for a built-in device. */
  public Optional<Path> source() {
    if (description.exists()) {
      return description.source();
    }
    return Optional.ofNullable(dictionary.file().eResource())
        .map(resource -> resource.getURI())
        .filter(uri -> uri.isFile())
        .map(uri -> Path.of(uri.toFileString()));
  }

  public String name() {
    return description.exists()
        ? description.name()
        : source().map(file -> file.getFileName().toString()).orElse("");
  }

  public boolean has(Dialect dialect) {
    return description.dialects().contains(dialect);
  }

  public boolean hasLss() {
    return Facts.count(dictionary.file(), Facts.DEVICE_INFO, "LSS_Supported").orElse(0) != 0;
  }

  public LssDialect lssDialect() {
    return new LssDialect(
        has(Dialect.LSS_SHORT_FRAMES),
        has(Dialect.LSS_ANSWERS_GLOBAL_SWITCH),
        !has(Dialect.LSS_NO_STORE),
        !has(Dialect.LSS_NO_FASTSCAN));
  }

  /** Zero for each part that the file does not state. */
  public Identity identity() {
    return new Identity(
        part(1, "VendorNumber"), part(2, "ProductNumber"), part(3, "RevisionNumber"), 0);
  }

  /** No bytes if the file gives none. Many state vendor and product only in DeviceInfo. */
  public byte[] statedValue(DictionaryEntry entry) {
    int sub = entry.address().subIndex();
    if (entry.address().index() == 0x1018 && entry.type().isInteger() && (sub == 1 || sub == 2)) {
      long stated = sub == 1 ? identity().vendor() : identity().product();
      if (stated != 0) {
        return entry.type().bytesOf(stated);
      }
    }
    return entry.valueText().isBlank() ? new byte[0] : dictionary.initialValue(entry);
  }

  private long part(int sub, String key) {
    long stated = dictionary.integer(new Address(0x1018, sub)).orElse(0);
    return Identity.HIGHEST
        & (stated != 0
            ? stated
            : Facts.get(dictionary.file(), Facts.DEVICE_INFO, key)
                .flatMap(ValueText::integer)
                .map(BigInteger::longValue)
                .orElse(0L));
  }

  /** Whether neither vendor nor product speaks against it. */
  public boolean couldBe(Identity found) {
    Identity own = identity();
    return (own.vendor() == 0 || own.vendor() == found.vendor())
        && (own.product() == 0 || own.product() == found.product());
  }

  /** Where an LSS search finds these devices. Empty if vendor or product is not known. */
  public Optional<IdentityRange> searchRange() {
    Identity own = identity();
    if (own.vendor() == 0 || own.product() == 0) {
      return Optional.empty();
    }
    return description
        .lssHint()
        .map(
            hint ->
                new IdentityRange(
                    own.vendor(),
                    own.product(),
                    hint.revisions().low(),
                    hint.revisions().high(),
                    hint.serials().low(),
                    hint.serials().high()))
        .or(() -> Optional.of(IdentityRange.all(own.vendor(), own.product())));
  }

  /** Advice for a refused write, to follow a sentence; or empty text. */
  public String refusalHint() {
    return description.refusalHint().map(hint -> ". " + hint).orElse("");
  }

  /** The entries that a word can mean: a signal, an index such as 1018:1, or a name in the EDS. */
  public List<Address> find(String word) {
    return description.values(Signal.class).stream()
        .filter(signal -> signal.name().equals(word))
        .findFirst()
        .flatMap(Signal::entry)
        .map(DictionaryEntry::address)
        .or(() -> Address.parse(word))
        .map(List::of)
        .orElseGet(() -> dictionary.named(word).stream().map(DictionaryEntry::address).toList());
  }
}
