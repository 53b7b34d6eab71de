package org.canbench.eds.xdd;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.model.Facts;
import org.canbench.model.Keys;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.Section;

/**
 * Where CiA 311 keeps what an EDS has in FileInfo, DeviceInfo, DummyUsage and its commissioning.
 */
final class XddFacts {
  /** An attribute of an element, or its text if the attribute is empty. */
  private record Fact(
      String section, String key, String element, String attribute, Notation notation) {}

  private static final String BODY = "ProfileBody";
  private static final String FEATURES = "CANopenGeneralFeatures";
  private static final String COMMISSIONING = "deviceCommissioning";
  private static final String RATE_KEY = "BaudRate_";

  private static final List<Fact> FACTS =
      List.of(
          new Fact(Facts.FILE_INFO, "FileName", BODY, "fileName", Notation.TEXT),
          new Fact(Facts.FILE_INFO, "FileVersion", BODY, "fileVersion", Notation.TEXT),
          new Fact(Facts.FILE_INFO, "CreationTime", BODY, "fileCreationTime", Notation.TIME),
          new Fact(Facts.FILE_INFO, "CreationDate", BODY, "fileCreationDate", Notation.DATE),
          new Fact(Facts.FILE_INFO, "CreatedBy", BODY, "fileCreator", Notation.TEXT),
          new Fact(
              Facts.FILE_INFO, "ModificationTime", BODY, "fileModificationTime", Notation.TIME),
          new Fact(
              Facts.FILE_INFO, "ModificationDate", BODY, "fileModificationDate", Notation.DATE),
          new Fact(Facts.FILE_INFO, "ModifiedBy", BODY, "fileModifiedBy", Notation.TEXT),
          new Fact(Facts.DEVICE_INFO, "VendorName", "vendorName", "", Notation.TEXT),
          new Fact(Facts.DEVICE_INFO, "VendorNumber", "vendorID", "", Notation.TEXT),
          new Fact(Facts.DEVICE_INFO, "ProductName", "productName", "", Notation.TEXT),
          new Fact(Facts.DEVICE_INFO, "ProductNumber", "productID", "", Notation.TEXT),
          new Fact(Facts.DEVICE_INFO, "OrderCode", "orderNumber", "", Notation.TEXT),
          new Fact(
              Facts.DEVICE_INFO,
              "SimpleBootUpMaster",
              "CANopenMasterFeatures",
              "bootUpMaster",
              Notation.FLAG),
          new Fact(Facts.DEVICE_INFO, "SimpleBootUpSlave", FEATURES, "bootUpSlave", Notation.FLAG),
          new Fact(Facts.DEVICE_INFO, "Granularity", FEATURES, "granularity", Notation.NUMBER),
          new Fact(
              Facts.DEVICE_INFO,
              "DynamicChannelsSupported",
              FEATURES,
              "dynamicChannels",
              Notation.NUMBER),
          new Fact(Facts.DEVICE_INFO, "GroupMessaging", FEATURES, "groupMessaging", Notation.FLAG),
          new Fact(Facts.DEVICE_INFO, "NrOfRXPDO", FEATURES, "nrOfRxPDO", Notation.NUMBER),
          new Fact(Facts.DEVICE_INFO, "NrOfTXPDO", FEATURES, "nrOfTxPDO", Notation.NUMBER),
          new Fact(
              Facts.DEVICE_INFO,
              "LSS_Supported",
              FEATURES,
              "layerSettingServiceSlave",
              Notation.FLAG),
          new Fact(Facts.COMMISSIONING, "NodeID", COMMISSIONING, "nodeID", Notation.NUMBER),
          new Fact(Facts.COMMISSIONING, "NodeName", COMMISSIONING, "nodeName", Notation.TEXT),
          new Fact(
              Facts.COMMISSIONING, "Baudrate", COMMISSIONING, "actualBaudRate", Notation.BITRATE),
          new Fact(
              Facts.COMMISSIONING, "NetNumber", COMMISSIONING, "networkNumber", Notation.NUMBER),
          new Fact(Facts.COMMISSIONING, "NetworkName", COMMISSIONING, "networkName", Notation.TEXT),
          new Fact(
              Facts.COMMISSIONING,
              "CANopenManager",
              COMMISSIONING,
              "CANopenManager",
              Notation.FLAG));

  /** Where an element goes if the file lacks it. */
  private static final Map<String, String> PARENTS =
      Map.of(
          "vendorName",
          "DeviceIdentity",
          "vendorID",
          "DeviceIdentity",
          "productName",
          "DeviceIdentity",
          "productID",
          "DeviceIdentity",
          "orderNumber",
          "DeviceIdentity",
          FEATURES,
          "NetworkManagement",
          "CANopenMasterFeatures",
          "NetworkManagement",
          COMMISSIONING,
          "NetworkManagement",
          "dummyUsage",
          "ApplicationLayers",
          "baudRate",
          "PhysicalLayer");

  private final XddDocument document;

  XddFacts(XddDocument document) {
    this.document = document;
  }

  /** The elements whose content the model takes. */
  static Set<String> elements() {
    return Stream.concat(
            FACTS.stream().map(Fact::element),
            Stream.of("dummyUsage", "dummy", "baudRate", "supportedBaudRate"))
        .collect(Collectors.toSet());
  }

  void read(DeviceFile file) {
    for (Fact fact : FACTS) {
      document
          .first(fact.element())
          .ifPresent(
              element ->
                  (fact.attribute().isEmpty()
                          ? Optional.of(element.text())
                          : element.get(fact.attribute()))
                      .ifPresent(
                          value ->
                              put(
                                  file,
                                  fact.section(),
                                  fact.key(),
                                  fact.notation().toEds(value),
                                  element.lineOf(fact.attribute()))));
    }
    for (XmlElement rate : document.all("supportedBaudRate")) {
      rateKey(rate).ifPresent(key -> put(file, Facts.DEVICE_INFO, key, "1", rate.line()));
    }
    for (XmlElement dummy : document.all("dummy")) {
      String[] parts = dummy.get("entry").orElse("").split("=", 2);
      if (parts.length == 2) {
        put(file, Facts.DUMMY_USAGE, parts[0].strip(), parts[1].strip(), dummy.line());
      }
    }
  }

  private static Optional<String> rateKey(XmlElement rate) {
    return rate.get("value")
        .map(Notation.BITRATE::toEds)
        .filter(text -> text.matches("\\d+"))
        .map(text -> RATE_KEY + text);
  }

  private void put(DeviceFile file, String sectionName, String key, String value, int line) {
    Section section = Facts.sectionOrNew(file, sectionName);
    Keys.set(section, key, value);
    document.noteLine(section, key, line);
  }

  /** {@code stated} is what the document says now; only what differs is touched. */
  void write(DeviceFile file, DeviceFile stated) {
    for (Fact fact : FACTS) {
      Optional<String> value = Facts.get(file, fact.section(), fact.key());
      if (!value.equals(Facts.get(stated, fact.section(), fact.key()))) {
        write(fact, value.flatMap(fact.notation()::toXml));
      }
    }
    if (Facts.section(file, Facts.COMMISSIONING).isEmpty()
        && Facts.section(stated, Facts.COMMISSIONING).isPresent()) {
      document.all(COMMISSIONING).forEach(XmlElement::remove);
    }
    for (int rate : Facts.BITRATES) {
      boolean offered = Facts.bitrates(file).contains(rate);
      if (offered && !Facts.bitrates(stated).contains(rate)) {
        elementOrNew("baudRate")
            .ifPresent(rates -> rates.addLast("supportedBaudRate").set("value", rate + " Kbps"));
      } else if (!offered) {
        document.all("supportedBaudRate").stream()
            .filter(element -> rateKey(element).equals(Optional.of(RATE_KEY + rate)))
            .forEach(XmlElement::remove);
      }
    }
    Facts.section(file, Facts.DUMMY_USAGE)
        .map(Keys::all)
        .orElse(Map.of())
        .forEach(
            (key, value) -> {
              if (!Facts.get(stated, Facts.DUMMY_USAGE, key).equals(Optional.of(value))) {
                document.all("dummy").stream()
                    .filter(
                        dummy ->
                            dummy
                                .get("entry")
                                .orElse("")
                                .regionMatches(true, 0, key + "=", 0, key.length() + 1))
                    .findFirst()
                    .or(() -> elementOrNew("dummyUsage").map(usage -> usage.addLast("dummy")))
                    .ifPresent(dummy -> dummy.set("entry", key + "=" + value));
              }
            });
  }

  private void write(Fact fact, Optional<String> value) {
    if (value.filter(text -> !text.isEmpty()).isPresent()) {
      elementOrNew(fact.element());
    }
    // Both profiles of a file have the same header, but a second order number is another one.
    for (XmlElement element :
        fact.element().equals(BODY)
            ? document.all(BODY)
            : document.first(fact.element()).stream().toList()) {
      if (fact.attribute().isEmpty()) {
        element.setText(value.orElse(""));
      } else {
        element.set(fact.attribute(), value.orElse(null));
      }
    }
  }

  private Optional<XmlElement> elementOrNew(String name) {
    return document
        .first(name)
        .or(
            () ->
                Optional.ofNullable(PARENTS.get(name))
                    .flatMap(document::first)
                    .map(parent -> document.register(parent.addLast(name))));
  }
}
