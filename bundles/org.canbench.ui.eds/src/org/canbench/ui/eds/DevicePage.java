package org.canbench.ui.eds;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.canbench.eds.FileFormat;
import org.canbench.eds.check.Checker;
import org.canbench.eds.edit.Edits;
import org.canbench.model.DataType;
import org.canbench.model.Facts;
import org.canbench.model.ValueText;
import org.canbench.model.od.OdFactory;
import org.canbench.model.od.Section;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.jface.layout.GridLayoutFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.ScrolledComposite;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Group;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Text;

/** A form for what the file says about the device, about itself and about its commissioning. */
final class DevicePage {
  private record Field(String section, String key, Control control) {
    boolean is(String otherSection, String otherKey) {
      return Facts.identity(section).equals(Facts.identity(otherSection))
          && key.equalsIgnoreCase(otherKey);
    }
  }

  private static final Set<String> ONLY_IN_EDS = Set.of("RevisionNumber", "Description");

  private final EditingSession session;
  private final ScrolledComposite scroller;
  private final Label message;
  private final List<Field> fields = new ArrayList<>();

  DevicePage(Composite parent, EditingSession session) {
    this.session = session;
    scroller = new ScrolledComposite(parent, SWT.V_SCROLL | SWT.H_SCROLL);
    Composite page = new Composite(scroller, SWT.NONE);
    GridLayoutFactory.swtDefaults().numColumns(2).equalWidth(true).applyTo(page);
    message = new Label(page, SWT.NONE);
    GridDataFactory.fillDefaults().span(2, 1).hint(100, SWT.DEFAULT).applyTo(message);
    texts(
        group(page, "Identity", 2),
        Facts.DEVICE_INFO,
        "VendorName",
        "VendorNumber",
        "ProductName",
        "ProductNumber",
        "RevisionNumber",
        "OrderCode");
    Group features = group(page, "Features", 2);
    texts(features, Facts.DEVICE_INFO, "NrOfRXPDO", "NrOfTXPDO", "Granularity");
    Stream.of("SimpleBootUpSlave", "SimpleBootUpMaster", "LSS_Supported", "GroupMessaging")
        .forEach(key -> flag(features, Facts.DEVICE_INFO, key, key));
    Group rates = group(page, "Bit rates in kbit/s", 4);
    Facts.BITRATES.forEach(
        rate -> flag(rates, Facts.DEVICE_INFO, "BaudRate_" + rate, rate.toString()));
    Group dummies = group(page, "Dummy entries in RPDOs", 3);
    Stream.of(DataType.values())
        .filter(type -> type.code() <= DataType.UNSIGNED32.code())
        .forEach(
            type ->
                flag(
                    dummies,
                    Facts.DUMMY_USAGE,
                    String.format("Dummy%04X", type.code()),
                    type.name()));
    texts(
        group(page, "File", 2),
        Facts.FILE_INFO,
        "Description",
        "FileVersion",
        "CreatedBy",
        "ModifiedBy");
    if (session.format().isConfiguration()
        || Facts.section(session.file(), Facts.COMMISSIONING).isPresent()) {
      texts(
          group(page, "Commissioning", 2),
          Facts.COMMISSIONING,
          "NodeID",
          "NodeName",
          "Baudrate",
          "NetworkName");
    }
    scroller.setContent(page);
    scroller.setExpandHorizontal(true);
    scroller.setExpandVertical(true);
    scroller.setShowFocusedControl(true);
    scroller.setMinSize(page.computeSize(SWT.DEFAULT, SWT.DEFAULT));
    session.observe(this::refresh);
  }

  Control control() {
    return scroller;
  }

  private static Group group(Composite page, String title, int columns) {
    Group group = new Group(page, SWT.NONE);
    group.setText(title);
    GridLayoutFactory.swtDefaults().numColumns(columns).applyTo(group);
    GridDataFactory.fillDefaults().grab(true, false).applyTo(group);
    return group;
  }

  private void texts(Group group, String section, String... keys) {
    for (String key : keys) {
      if (session.format().family() == FileFormat.Family.XML && ONLY_IN_EDS.contains(key)) {
        continue;
      }
      new Label(group, SWT.NONE).setText(key);
      Text text = new Text(group, SWT.BORDER);
      GridDataFactory.fillDefaults().grab(true, false).hint(100, SWT.DEFAULT).applyTo(text);
      Field field = new Field(section, key, text);
      text.addListener(SWT.FocusOut, event -> store(field, text.getText().strip()));
      text.addListener(SWT.DefaultSelection, event -> store(field, text.getText().strip()));
      fields.add(field);
    }
  }

  private void flag(Group group, String section, String key, String label) {
    Button box = new Button(group, SWT.CHECK);
    box.setText(label);
    Field field = new Field(section, key, box);
    box.addListener(SWT.Selection, event -> store(field, box.getSelection() ? "1" : "0"));
    fields.add(field);
  }

  /** Takes what has been typed into the field that has the focus. */
  void commit() {
    typedInto().ifPresent(field -> store(field, ((Text) field.control()).getText().strip()));
  }

  boolean isTyping() {
    return typedInto().isPresent();
  }

  private Optional<Field> typedInto() {
    return fields.stream()
        .filter(
            field ->
                field.control() instanceof Text text
                    && text.isFocusControl()
                    && !text.getText().strip().equals(valueOf(field)))
        .findFirst();
  }

  private void store(Field field, String value) {
    if (scroller.isDisposed() || value.equals(valueOf(field))) {
      return;
    }
    Section probe = OdFactory.eINSTANCE.createSection();
    probe.setName(field.section());
    Optional<String> objection = Checker.objection(probe, field.key(), value);
    if (objection.isPresent()) {
      refresh();
      message.setText(objection.get() + ", so it was not taken.");
    } else {
      session.edit(
          "Set " + field.key(),
          file -> Edits.set(Facts.sectionOrNew(file, field.section()), field.key(), value));
    }
  }

  private String valueOf(Field field) {
    return Facts.get(session.file(), field.section(), field.key()).orElse("");
  }

  private void refresh() {
    message.setText(
        session
            .obstacle()
            .map(reason -> "Mend the text on the Source page: " + reason)
            .orElse("Other keys, modules and object links are on the Source page."));
    for (Field field : fields) {
      field.control().setEnabled(session.obstacle().isEmpty());
      if (field.control() instanceof Button box) {
        box.setSelection(ValueText.count(valueOf(field), Integer.MAX_VALUE).orElse(0) != 0);
      } else if (field.control() instanceof Text text && !text.getText().equals(valueOf(field))) {
        text.setText(valueOf(field));
      }
    }
  }

  boolean shows(String section, String key) {
    return fields.stream().anyMatch(field -> field.is(section, key));
  }

  void focus(String section, String key) {
    fields.stream()
        .filter(field -> field.is(section, key))
        .forEach(field -> field.control().setFocus());
  }
}
