package org.canbench.eds.edit;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.eds.ini.IniLayout;
import org.canbench.model.Access;
import org.canbench.model.DataType;
import org.canbench.model.Entries;
import org.canbench.model.Facts;
import org.canbench.model.Keys;
import org.canbench.model.ValueText;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.OdFactory;
import org.canbench.model.od.Section;
import org.canbench.model.od.SubObject;

/** The least that CiA 306 and CiA 301 ask of a device file. */
public final class Templates {
  private Templates() {}

  /** A valid EDS with the three mandatory objects. */
  public static String minimalEds(String fileName, String productName, LocalDateTime now) {
    DeviceFile file = OdFactory.eINSTANCE.createDeviceFile();
    file.setLayout(IniLayout.blank());
    Section fileInfo = addSection(file, Facts.FILE_INFO);
    Keys.set(fileInfo, "FileName", fileName);
    Keys.set(
        fileInfo, "CreationTime", DateTimeFormatter.ofPattern("hh:mma", Locale.US).format(now));
    Keys.set(
        fileInfo, "CreationDate", DateTimeFormatter.ofPattern("MM-dd-yyyy", Locale.US).format(now));
    Section device = addSection(file, Facts.DEVICE_INFO);
    Keys.set(device, "ProductName", productName);
    Stream.of("SimpleBootUpSlave", "BaudRate_125", "BaudRate_250", "BaudRate_500")
        .forEach(key -> Keys.set(device, key, "1"));
    ObjectList.REQUIRED.forEach(index -> addMandatory(file, index));
    ObjectList.rewriteAll(file);
    return file.getLayout().write(file);
  }

  /**
   * FileInfo, DeviceInfo or the commissioning section, with every key that it must have. A node ID
   * or bit rate is not made up.
   */
  public static Section addSection(DeviceFile file, String name) {
    Section section = Facts.sectionOrNew(file, name);
    String keys =
        switch (name) {
          case Facts.FILE_INFO ->
              "FileName= FileVersion=1 FileRevision=0 EDSVersion=4.0 Description= CreationTime="
                  + " CreationDate= CreatedBy=";
          case Facts.DEVICE_INFO ->
              "VendorName= VendorNumber=0 ProductName= ProductNumber=0 RevisionNumber=0 OrderCode= "
                  + Facts.BITRATES.stream()
                      .map(rate -> "BaudRate_" + rate + "=0 ")
                      .collect(Collectors.joining())
                  + "SimpleBootUpMaster=0 SimpleBootUpSlave=0 Granularity=0"
                  + " DynamicChannelsSupported=0 GroupMessaging=0 NrOfRXPDO=0 NrOfTXPDO=0"
                  + " LSS_Supported=0";
          default -> "NodeName= NetNumber=0 NetworkName= CANopenManager=0";
        };
    for (String pair : keys.split(" ")) {
      String[] parts = pair.split("=", -1);
      if (Keys.get(section, parts[0]).isEmpty()) {
        Keys.add(section, parts[0], parts[1]);
      }
    }
    return section;
  }

  public static void addMandatory(DeviceFile file, int index) {
    if (Entries.object(file, index).isPresent()) {
      return;
    }
    if (index == 0x1018) {
      SubObject vendor =
          Edits.addObject(file, index, Entries.RECORD, "Identity object").getSubObjects().get(1);
      Entries.variable(
          vendor,
          "Vendor ID",
          DataType.UNSIGNED32,
          Access.RO,
          Facts.get(file, Facts.DEVICE_INFO, "VendorNumber")
              .filter(text -> ValueText.integer(text).isPresent())
              .orElse("0"));
    } else {
      DictionaryObject object = Edits.addObject(file, index, Entries.VAR, "");
      Entries.variable(
          object,
          index == 0x1000 ? "Device type" : "Error register",
          index == 0x1000 ? DataType.UNSIGNED32 : DataType.UNSIGNED8,
          Access.RO,
          "0");
    }
  }
}
