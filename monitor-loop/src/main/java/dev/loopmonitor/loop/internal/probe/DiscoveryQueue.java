package dev.loopmonitor.loop.internal.probe;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReferenceArray;

import dev.loopmonitor.loop.source.GroupKind;
import org.jspecify.annotations.Nullable;

/** Carries groups that loop threads have come across to the watchdog, without a lock. */
public final class DiscoveryQueue {

	private static final int MAX_KNOWN = 64;

	private final AtomicReferenceArray<@Nullable Iterable<? extends Executor>> inbox = new AtomicReferenceArray<>(16);

	private volatile List<WeakReference<Object>> known = List.of();

	private volatile boolean waiting;

	/**
	 * Any thread may call it. If the inbox is full, the group's next channel tries again.
	 * @return whether the group now waits for the watchdog
	 */
	public boolean offer(Iterable<? extends Executor> group) {
		List<WeakReference<Object>> known = this.known;
		for (int i = 0; i < known.size(); i++) {
			if (known.get(i).get() == group) {
				return false;
			}
		}
		for (int i = 0; i < this.inbox.length(); i++) {
			if (this.inbox.get(i) == group || this.inbox.compareAndSet(i, null, group)) {
				this.waiting = true;
				return true;
			}
		}
		return false;
	}

	/** Only the watchdog calls it. */
	public void drainTo(Probes probes) {
		if (!this.waiting) {
			return;
		}
		this.waiting = false;
		for (int i = 0; i < this.inbox.length(); i++) {
			Iterable<? extends Executor> group = this.inbox.getAndSet(i, null);
			if (group != null) {
				List<WeakReference<Object>> known = new ArrayList<>(this.known);
				known.removeIf((reference) -> reference.get() == null || reference.get() == group);
				known.add(0, new WeakReference<>(group));
				this.known = List.copyOf(known.subList(0, Math.min(known.size(), MAX_KNOWN)));
				probes.watch(null, GroupKind.EVENT_LOOP, group);
			}
		}
	}

}
