package org.canbench.ui.launch;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.canbench.ui.Widgets;
import org.canbench.ui.launch.EarlierRuns.Entry;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.layout.GridLayout;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;

/** Chooses the run that the Results view shows, and one to compare it with. */
final class RunChooser {
  /** With no folder to show, the newest run shows; with none to compare, it stands alone. */
  record Choice(Optional<Path> shown, Optional<Path> compared) {
    static final Choice NEWEST = new Choice(Optional.empty(), Optional.empty());
  }

  private final Composite row;
  private final Combo shown;
  private final Combo compared;
  private List<Entry> entries = List.of();

  RunChooser(Composite parent, Consumer<Choice> onChoice) {
    row = Widgets.area(parent, 2, 0);
    ((GridLayout) row.getLayout()).makeColumnsEqualWidth = true;
    GridDataFactory.fillDefaults().grab(true, false).exclude(true).applyTo(row);
    shown = list("The run that is shown", onChoice);
    compared = list("A run to draw into the same plot", onChoice);
  }

  private Combo list(String tip, Consumer<Choice> onChoice) {
    Combo list = new Combo(row, SWT.READ_ONLY);
    list.setToolTipText(tip);
    list.addListener(
        SWT.Selection, event -> onChoice.accept(new Choice(folderIn(shown), folderIn(compared))));
    GridDataFactory.fillDefaults().grab(true, false).hint(60, SWT.DEFAULT).applyTo(list);
    return list;
  }

  private Optional<Path> folderIn(Combo list) {
    int index = list.getSelectionIndex();
    return index < 1 ? Optional.empty() : Optional.of(entries.get(index - 1).folder());
  }

  /** Takes no room while there is nothing to choose. */
  void show(List<Entry> now, Choice choice) {
    if (!now.equals(entries)) {
      entries = now;
      fill(shown, "Newest run");
      fill(compared, "Compare with…");
      ((GridData) row.getLayoutData()).exclude = now.isEmpty();
      row.setVisible(!now.isEmpty());
      row.getParent().layout();
    }
    select(shown, choice.shown);
    select(compared, choice.compared);
  }

  private void fill(Combo list, String first) {
    list.setItems(
        Stream.concat(Stream.of(first), entries.stream().map(Entry::label)).toArray(String[]::new));
  }

  private void select(Combo list, Optional<Path> folder) {
    int index = 1 + folder.map(entries.stream().map(Entry::folder).toList()::indexOf).orElse(-1);
    if (list.getSelectionIndex() != index) {
      list.select(index);
    }
  }
}
