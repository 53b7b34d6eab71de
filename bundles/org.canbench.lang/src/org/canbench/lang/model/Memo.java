package org.canbench.lang.model;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.xtext.util.OnChangeEvictingCache;

/** Keeps what was derived from a syntax node until its file changes. */
public final class Memo<K extends EObject, V> {
  /** A running sequence looks up millions of these, so equality is written out. */
  private record Key(Memo<?, ?> memo, EObject node) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Key key && memo == key.memo && node == key.node;
    }

    @Override
    public int hashCode() {
      return 31 * memo.hashCode() + node.hashCode();
    }
  }

  private static final OnChangeEvictingCache CACHE = new OnChangeEvictingCache();

  /** For each thread, since a view may decode frames while a run uses the same description. */
  private static final ThreadLocal<Set<Key>> COMPUTING = ThreadLocal.withInitial(HashSet::new);

  private final Function<K, V> compute;
  private final V inCycle;

  /** {@code inCycle} is the answer while the computation is asking for its own result. */
  public Memo(Function<K, V> compute, V inCycle) {
    this.compute = compute;
    this.inCycle = inCycle;
  }

  public V get(K node) {
    Resource resource = node == null ? null : node.eResource();
    if (resource == null) {
      return inCycle;
    }
    OnChangeEvictingCache.CacheAdapter cache = CACHE.getOrCreate(resource);
    Key key = new Key(this, node);
    V value = cache.get(key);
    if (value == null) {
      if (!COMPUTING.get().add(key)) {
        return inCycle;
      }
      try {
        value = compute.apply(node);
      } finally {
        COMPUTING.get().remove(key);
      }
      cache.set(key, value);
    }
    return value;
  }
}
