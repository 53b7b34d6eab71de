package org.canbench.ui.eds;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.canbench.model.od.Entry;
import org.eclipse.nebula.widgets.nattable.tree.AbstractTreeRowModel;
import org.eclipse.swt.widgets.Display;

/** Folds by changing the list of rows, so the tree layer itself never has any to hide. */
final class DictionaryTree extends AbstractTreeRowModel<Entry> {
  private final DictionaryRows rows;
  private final Runnable refresh;

  DictionaryTree(DictionaryRows rows, Runnable refresh) {
    super(rows);
    this.rows = rows;
    this.refresh = refresh;
  }

  private List<Integer> fold(IntStream indexes, boolean open) {
    indexes.mapToObj(rows::getDataAtIndex).forEach(entry -> rows.setExpanded(entry, open));
    // After the layer has finished with its own event.
    Display.getCurrent().asyncExec(refresh);
    return new ArrayList<>();
  }

  @Override
  public boolean isCollapsed(int index) {
    return !rows.isExpanded(index);
  }

  @Override
  public List<Integer> collapse(int index) {
    return fold(IntStream.of(index), false);
  }

  @Override
  public List<Integer> collapseAll() {
    return fold(IntStream.range(0, rows.getElementCount()), false);
  }

  @Override
  public List<Integer> expand(int index) {
    return fold(IntStream.of(index), true);
  }

  @Override
  public List<Integer> expandAll() {
    return fold(IntStream.range(0, rows.getElementCount()), true);
  }

  @Override
  public List<Integer> expandToLevel(int index, int level) {
    return expand(index);
  }

  @Override
  public List<Integer> expandToLevel(int level) {
    return expandAll();
  }
}
