package org.canbench.lang.model;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.util.OnChangeEvictingCache;

/** Keeps what was derived from a syntax node until its file changes. */
public final class Memo<K extends EObject, V> {
  private record Key(Memo<?, ?> memo, EObject node) {}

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
    if (node == null || node.eResource() == null) {
      return inCycle;
    }
    OnChangeEvictingCache.CacheAdapter cache = CACHE.getOrCreate(node.eResource());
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
