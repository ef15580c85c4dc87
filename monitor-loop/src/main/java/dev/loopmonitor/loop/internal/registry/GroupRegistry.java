package dev.loopmonitor.loop.internal.registry;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.internal.recording.RecorderGroup;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.internal.recording.WakeUpSignal;
import dev.loopmonitor.loop.internal.text.Text;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.source.SpanSource;
import org.jspecify.annotations.Nullable;

/**
 * The bounded table of one monitor's groups. Not for running loops.
 * <p>
 * Locks are taken in this order: this table, a {@link RecorderGroup}, a
 * {@link WatchedGroup}, a {@link LoopSlot}.
 */
public final class GroupRegistry {

	public static final int MAX_NAMES = 32;

	public static final int MAX_LOOPS = 1024;

	private static final int MAX_SOURCES = 256;

	private static final String OTHER = "other";

	private final List<WatchedGroup> groups = new CopyOnWriteArrayList<>();

	private final Map<String, RecorderGroup> made = new HashMap<>();

	private final Map<RecorderGroup, Attachment> attached = new LinkedHashMap<>();

	private final List<Observer> observers = new ArrayList<>();

	private final Queue<Map.Entry<LoopSlot, WatchedLoop>> arrivals = new ConcurrentLinkedQueue<>();

	/** Evicted sources that have been given a loop again. */
	private final Queue<Attachment> revived = new ConcurrentLinkedQueue<>();

	private final AtomicInteger loops = new AtomicInteger();

	private final LongSupplier ticker;

	private final WakeUpSignal signal;

	private volatile long thresholdNanos;

	private final long computingThresholdNanos;

	private final SelfHealth health;

	private volatile boolean changed;

	private boolean closed;

	public GroupRegistry(LongSupplier ticker, long thresholdNanos, SelfHealth health) {
		this(ticker, thresholdNanos, thresholdNanos, health, new WakeUpSignal(SpanRecorder.SYSTEM_TICKER));
	}

	public GroupRegistry(LongSupplier ticker, long thresholdNanos, long computingThresholdNanos, SelfHealth health,
			WakeUpSignal signal) {
		this.signal = signal;
		this.computingThresholdNanos = computingThresholdNanos;
		this.ticker = ticker;
		this.thresholdNanos = thresholdNanos;
		this.health = health;
	}

	/** Returns the monitor's time base. Loops that others made may have another. */
	public LongSupplier ticker() {
		return this.ticker;
	}

	/**
	 * Sets the threshold, which the watchdog passes on to the loops in its next round.
	 */
	public void setThreshold(long nanos) {
		this.thresholdNanos = nanos;
		this.signal.raise();
	}

	/** Returns the signal that wakes the watchdog. Any thread may raise it. */
	public WakeUpSignal signal() {
		return this.signal;
	}

	public long thresholdNanos() {
		return this.thresholdNanos;
	}

	/**
	 * Returns the groups, event loops first, but for timed ones that have never had a
	 * loop.
	 */
	public List<WatchedGroup> all() {
		List<WatchedGroup> all = new ArrayList<>(this.groups);
		all.removeIf((group) -> group.isTimed() && group.isUnused());
		all.sort(Comparator.comparing(WatchedGroup::kind));
		return all;
	}

	/** Returns the recorders for loops that this monitor's factories make. */
	public synchronized RecorderGroup recorders(String name) {
		RecorderGroup recorders = this.made.computeIfAbsent(
				named(name, GroupSnapshot.Mode.SPANS, GroupKind.EVENT_LOOP).name(),
				(key) -> new RecorderGroup(key, this.ticker));
		attach(recorders);
		return recorders;
	}

	/** Starts to read timed loops, unless they are read already. */
	public synchronized void attach(SpanSource source) {
		if (!(source instanceof RecorderGroup recorders)) {
			throw new IllegalArgumentException("No monitor made this source. Get one from LoopMonitor.source.");
		}
		if (this.closed || this.attached.containsKey(recorders)) {
			return;
		}
		if (this.attached.size() >= MAX_SOURCES) {
			this.health.dropped(Drop.GROUPS, 1);
			return;
		}
		Attachment attachment = new Attachment(recorders,
				named(recorders.name(), GroupSnapshot.Mode.SPANS, recorders.kind()));
		this.attached.put(recorders, attachment);
		this.observers.forEach((observer) -> observer.attached(attachment.group, recorders));
		recorders.observe(attachment);
	}

	/** Returns the group for probed loops of this name. */
	public synchronized WatchedGroup probed(String name, GroupKind kind) {
		return named(name, GroupSnapshot.Mode.PROBE, kind);
	}

	private WatchedGroup named(String wanted, GroupSnapshot.Mode mode, GroupKind kind) {
		boolean timed = mode == GroupSnapshot.Mode.SPANS;
		String name = Text.bounded(wanted);
		WatchedGroup group = find(name);
		if (group != null && group.kind() != kind) {
			name += "-" + kind.label();
			group = find(name);
		}
		if (group != null && group.isTimed() != timed) {
			name += timed ? "-timed" : "-probed";
			group = find(name);
		}
		if (group == null && (this.groups.size() < MAX_NAMES || evictOne())) {
			return create(name, mode, kind);
		}
		if (group != null && group.is(mode, kind)) {
			return group;
		}
		this.health.dropped(Drop.GROUPS, 1);
		name = OTHER + ((kind == GroupKind.SCHEDULER) ? "-schedulers" : "") + (timed ? "" : "-probed");
		for (group = find(name); group != null && !group.is(mode, kind); group = find(name)) {
			name += "_";
		}
		return (group != null) ? group : create(name, mode, kind);
	}

	/**
	 * Frees the name of a group whose loops have ended, or else of one that has had none.
	 */
	private boolean evictOne() {
		WatchedGroup dead = this.groups.stream()
			.filter((group) -> group.liveSlots().isEmpty() && !group.name().startsWith(OTHER))
			.min(Comparator.comparing(WatchedGroup::isUnused))
			.orElse(null);
		if (dead == null) {
			return false;
		}
		this.groups.remove(dead);
		this.made.remove(dead.name());
		this.attached.values().removeIf((attachment) -> attachment.group == dead && attachment.evict());
		this.observers.forEach((observer) -> observer.evicted(dead));
		return true;
	}

	private WatchedGroup create(String name, GroupSnapshot.Mode mode, GroupKind kind) {
		WatchedGroup group = new WatchedGroup(name, mode, kind, this.computingThresholdNanos);
		this.groups.add(group);
		this.changed = true;
		this.signal.raise();
		return group;
	}

	private @Nullable WatchedGroup find(String name) {
		for (WatchedGroup group : this.groups) {
			if (group.name().equals(name)) {
				return group;
			}
		}
		return null;
	}

	/** Gives a loop a slot and passes it to the watchdog, if there is room. */
	public void add(WatchedGroup group, String loopName, WatchedLoop source) {
		if (this.loops.incrementAndGet() > MAX_LOOPS) {
			this.loops.decrementAndGet();
			this.health.dropped(Drop.LOOPS, 1);
			source.release();
			return;
		}
		this.arrivals.add(Map.entry(group.add(loopName, source), source));
		this.changed = true;
		this.signal.raise();
	}

	/** Returns a loop that the watchdog has yet to take, if there is one. */
	public Map.@Nullable Entry<LoopSlot, WatchedLoop> nextArrival() {
		for (Attachment old = this.revived.poll(); old != null; old = this.revived.poll()) {
			old.recorders.stopObserving(old);
			attach(old.recorders);
		}
		return this.arrivals.poll();
	}

	public void remove(LoopSlot slot, WatchedLoop source) {
		slot.group().vacate(slot, source);
		source.release();
		this.loops.decrementAndGet();
		this.changed = true;
	}

	/** Tells whether groups or slots have come or gone since the last call. */
	public boolean takeChange() {
		boolean changed = this.changed;
		if (changed) {
			this.changed = false;
		}
		return changed;
	}

	/** Shows the observer every source of spans, present and future. */
	public synchronized void observe(Observer observer) {
		this.observers.add(observer);
		this.attached.forEach((recorders, attachment) -> observer.attached(attachment.group, recorders));
	}

	public synchronized void stopObserving(Observer observer) {
		this.observers.remove(observer);
	}

	/** Leaves nothing of this monitor in loops that outlive it. */
	public synchronized void close() {
		this.closed = true;
		this.attached.forEach(RecorderGroup::stopObserving);
		this.attached.clear();
		for (WatchedGroup group : this.groups) {
			for (LoopSlot slot : group.loops()) {
				WatchedLoop source = slot.source();
				if (source != null) {
					source.release();
				}
			}
		}
	}

	/** Learns of each source of spans, with the table's lock held. */
	public interface Observer {

		void attached(WatchedGroup group, RecorderGroup recorders);

		/** Learns that a group without loops has lost its name to a new one. */
		default void evicted(WatchedGroup group) {
		}

	}

	private final class Attachment implements Consumer<SpanRecorder> {

		private final AtomicBoolean revived = new AtomicBoolean();

		private final RecorderGroup recorders;

		private final WatchedGroup group;

		private volatile boolean evicted;

		Attachment(RecorderGroup recorders, WatchedGroup group) {
			this.recorders = recorders;
			this.group = group;
		}

		/**
		 * It goes on observing, since the source may be given new loops, as on a restart.
		 */
		boolean evict() {
			this.evicted = true;
			return true;
		}

		@Override
		public void accept(SpanRecorder recorder) {
			if (!this.evicted) {
				add(this.group, recorder.name(), new RecordedLoop(recorder, thresholdNanos()));
			}
			else if (!this.revived.getAndSet(true)) {
				// The table's lock comes before the source's, which is held here.
				GroupRegistry.this.revived.add(this);
				GroupRegistry.this.signal.raise();
			}
		}

	}

}
