package dev.loopmonitor.loop.internal.registry;

import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;

import dev.loopmonitor.loop.internal.text.Text;
import dev.loopmonitor.loop.reader.GroupReader;
import dev.loopmonitor.loop.reader.LoopReader;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.snapshot.LoopSnapshot;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.stall.Cause;
import org.jspecify.annotations.Nullable;

/** The loops that are reported under one group name. Not for loop threads. */
public final class WatchedGroup implements GroupReader {

	/** Vacant slots are kept for a restart, which brings the same names back. */
	private static final int MAX_VACANT = 16;

	private final AtomicLong delayedRequests = new AtomicLong();

	private final String name;

	private final GroupSnapshot.Mode mode;

	private final GroupKind kind;

	private final long computingThresholdNanos;

	private final Map<String, LoopSlot> slots = new LinkedHashMap<>();

	private final Deque<LoopSlot> vacant = new ArrayDeque<>();

	private final SkewDetector skew = new SkewDetector();

	private final Map<Cause, AtomicLongArray> stalls = new EnumMap<>(Cause.class);

	WatchedGroup(String name, GroupSnapshot.Mode mode, GroupKind kind, long computingThresholdNanos) {
		this.name = name;
		this.mode = mode;
		this.kind = kind;
		this.computingThresholdNanos = (kind == GroupKind.SCHEDULER) ? computingThresholdNanos : 0;
		for (Cause cause : Cause.values()) {
			this.stalls.put(cause, new AtomicLongArray(2));
		}
	}

	@Override
	public String name() {
		return this.name;
	}

	@Override
	public GroupKind kind() {
		return this.kind;
	}

	@Override
	public long computingThresholdNanos() {
		return this.computingThresholdNanos;
	}

	boolean is(GroupSnapshot.Mode mode, GroupKind kind) {
		return this.mode == mode && this.kind == kind;
	}

	@Override
	public boolean isTimed() {
		return this.mode == GroupSnapshot.Mode.SPANS;
	}

	synchronized LoopSlot add(String loopName, WatchedLoop source) {
		String base = Text.bounded(loopName);
		String unique = base;
		for (int n = 2; isTaken(unique); n++) {
			unique = base + "#" + n;
		}
		LoopSlot slot = this.slots.computeIfAbsent(unique, this::newSlot);
		this.vacant.remove(slot);
		slot.fill(source);
		return slot;
	}

	private LoopSlot newSlot(String loopName) {
		return new LoopSlot(this, loopName);
	}

	private boolean isTaken(String loopName) {
		LoopSlot slot = this.slots.get(loopName);
		WatchedLoop source = (slot != null) ? slot.source() : null;
		return LoopReader.RETIRED.equals(loopName) || (source != null && !source.isRetired());
	}

	synchronized void vacate(LoopSlot slot, WatchedLoop source) {
		// After a quick restart the next loop of this name has the slot already.
		if (slot.source() != source) {
			return;
		}
		slot.vacate();
		this.vacant.addLast(slot);
		if (this.vacant.size() > MAX_VACANT) {
			LoopSlot oldest = this.vacant.removeFirst();
			this.slots.remove(oldest.name());
			this.slots.computeIfAbsent(LoopReader.RETIRED, this::newSlot).absorb(oldest);
		}
	}

	public synchronized boolean isUnused() {
		return this.slots.isEmpty();
	}

	@Override
	public synchronized List<LoopSlot> loops() {
		return List.copyOf(this.slots.values());
	}

	public synchronized List<LoopSlot> liveSlots() {
		List<LoopSlot> live = new ArrayList<>(this.slots.size());
		for (LoopSlot slot : this.slots.values()) {
			WatchedLoop source = slot.source();
			if (source != null && !source.isRetired()) {
				live.add(slot);
			}
		}
		return live;
	}

	public void countStall(Cause cause, long nanos) {
		totals(cause).incrementAndGet(0);
		totals(cause).addAndGet(1, nanos);
	}

	public void countDelayed(int requests) {
		this.delayedRequests.addAndGet(requests);
	}

	@Override
	public long delayedRequests() {
		return this.delayedRequests.get();
	}

	@Override
	public long stallCount(Cause cause) {
		return totals(cause).get(0);
	}

	@Override
	public long stallNanos(Cause cause) {
		return totals(cause).get(1);
	}

	private AtomicLongArray totals(Cause cause) {
		return Objects.requireNonNull(this.stalls.get(cause));
	}

	/** Called once a second. Returns the skew if it has just become sustained. */
	public GroupSnapshot.@Nullable Skew takeReadings(long now, InstantSource clock, long skewAfterNanos) {
		if (!isTimed()) {
			return null;
		}
		List<LoopSlot> live = liveSlots();
		for (LoopSlot slot : live) {
			slot.takeReading();
		}
		// A scheduler keeps each sequence on one thread, so uneven work is normal there.
		return (this.kind == GroupKind.EVENT_LOOP) ? this.skew.update(live, now, clock, skewAfterNanos) : null;
	}

	@Override
	public GroupSnapshot.@Nullable Skew skew() {
		return this.skew.current();
	}

	public GroupSnapshot snapshot(@Nullable List<Bucket> histogram, GroupSnapshot.@Nullable Interval lastInterval) {
		List<LoopSnapshot> loops = new ArrayList<>();
		Set<String> transports = new TreeSet<>();
		for (LoopSlot slot : liveSlots()) {
			loops.add(slot.snapshot(isTimed()));
			WatchedLoop source = slot.source();
			String transport = (source != null) ? source.transport() : null;
			if (transport != null) {
				transports.add(transport);
			}
		}
		return new GroupSnapshot(this.name, this.mode, transports.isEmpty() ? null : String.join(",", transports),
				histogram, lastInterval, loops, skew(), this.kind);
	}

}
