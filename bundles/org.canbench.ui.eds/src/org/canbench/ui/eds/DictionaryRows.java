package org.canbench.ui.eds;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.canbench.model.Entries;
import org.canbench.model.Key;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.model.od.SubObject;
import org.eclipse.nebula.widgets.nattable.tree.ITreeData;

/** The rows that the filter and the expanded objects leave in view. */
final class DictionaryRows implements ITreeData<Entry> {
  /** Indexes, since the objects themselves are replaced whenever the text is typed in. */
  private final Set<Integer> expanded = new HashSet<>();

  private List<Entry> rows = List.of();

  /** Returns whether the rows are other ones than before. */
  boolean update(DeviceFile file, String filter) {
    List<String> words = List.of(filter.strip().toLowerCase(Locale.ROOT).split("\\s+"));
    List<Entry> shown = new ArrayList<>();
    for (DictionaryObject object :
        file.getObjects().stream()
            .sorted(Comparator.comparingInt(DictionaryObject::getIndex))
            .toList()) {
      boolean whole = filter.isBlank() || matches(object, words);
      List<SubObject> subs =
          object.getSubObjects().stream()
              .filter(sub -> whole ? expanded.contains(object.getIndex()) : matches(sub, words))
              .toList();
      if (whole || !subs.isEmpty()) {
        shown.add(object);
        shown.addAll(subs);
      }
    }
    boolean changed = !shown.equals(rows);
    rows = shown;
    return changed;
  }

  private static boolean matches(Entry entry, List<String> words) {
    String address =
        Entries.labelOf(Entries.objectOf(entry))
            + (entry instanceof SubObject sub ? ":" + Integer.toHexString(sub.getSubIndex()) : "");
    String text =
        String.join(" ", address, Key.NAME.of(entry), Key.DENOTATION.of(entry))
            .toLowerCase(Locale.ROOT);
    return words.stream().allMatch(text::contains);
  }

  void setExpanded(Entry entry, boolean open) {
    if (open) {
      expanded.add(Entries.objectOf(entry).getIndex());
    } else {
      expanded.remove(Entries.objectOf(entry).getIndex());
    }
  }

  boolean isExpanded(int index) {
    return isValidIndex(index + 1) && rows.get(index + 1) instanceof SubObject;
  }

  @Override
  public int getDepthOfData(Entry entry) {
    return entry instanceof SubObject ? 1 : 0;
  }

  @Override
  public int getDepthOfData(int index) {
    return getDepthOfData(getDataAtIndex(index));
  }

  @Override
  public Entry getDataAtIndex(int index) {
    return isValidIndex(index) ? rows.get(index) : null;
  }

  @Override
  public int indexOf(Entry entry) {
    return rows.indexOf(entry);
  }

  @Override
  public boolean hasChildren(Entry entry) {
    return !getChildren(entry).isEmpty();
  }

  @Override
  public boolean hasChildren(int index) {
    return hasChildren(getDataAtIndex(index));
  }

  @Override
  public List<Entry> getChildren(Entry entry) {
    return entry instanceof DictionaryObject object
        ? List.copyOf(object.getSubObjects())
        : List.of();
  }

  @Override
  public List<Entry> getChildren(Entry entry, boolean fullDepth) {
    return getChildren(entry);
  }

  @Override
  public List<Entry> getChildren(int index) {
    return getChildren(getDataAtIndex(index));
  }

  @Override
  public int getElementCount() {
    return rows.size();
  }

  @Override
  public boolean isValidIndex(int index) {
    return index >= 0 && index < rows.size();
  }
}
