package dev.loopmonitor.test;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import dev.loopmonitor.loop.stall.Stall;

/**
 * Collects the stalls of one test or block. One thread at a time may call it, and never
 * an event loop.
 */
final class StallCollector implements AutoCloseable {

	/** How many stalls are kept of those that fail the test, and of the others. */
	private static final int MAX_KEPT = 1000;

	private static final Duration PATIENCE = Duration.ofSeconds(30);

	private final Deque<Subscription> held = new ArrayDeque<>();

	private final Map<Long, Stall> forbidden = new TreeMap<>();

	private final Map<Long, Stall> excused = new TreeMap<>();

	private final Rules rules;

	private final LoopMonitor monitor;

	private final MonitorSnapshot before;

	/** A monitor numbers its stalls as it finds them. Those up to this one are older. */
	private final long lastEarlier;

	private int notKept;

	/** Waits for the loops to finish what they were doing, and begins. */
	StallCollector(LoopMonitor source, Rules rules) throws InterruptedException {
		this.rules = rules;
		try {
			Duration threshold = rules.threshold();
			boolean same = threshold == null || threshold.equals(source.snapshot().stallThreshold());
			this.monitor = (threshold == null || same) ? source : source.withStallThreshold(threshold);
			if (!same) {
				this.held.push(this.monitor::close);
			}
			settle();
			this.before = this.monitor.snapshot();
			this.lastEarlier = this.before.stalls().stream().mapToLong(Stall::sequence).max().orElse(0);
			this.held.push(this.monitor.onStall(this::note));
		}
		catch (InterruptedException | RuntimeException ex) {
			close();
			throw ex;
		}
	}

	private void settle() throws InterruptedException {
		if (!this.monitor.settle(PATIENCE)) {
			throw new IllegalStateException("Cannot tell whether a loop stalled: the monitor has been closed, or it"
					+ " or one of its listeners did not answer in " + PATIENCE.toSeconds() + " s.");
		}
	}

	private synchronized void note(Stall stall) {
		if (stall.sequence() > this.lastEarlier) {
			Map<Long, Stall> kept = this.rules.forbids(stall) ? this.forbidden : this.excused;
			if (kept.size() < MAX_KEPT) {
				kept.put(stall.sequence(), stall);
			}
			else {
				this.notKept++;
			}
		}
	}

	/** Waits for the loops to finish what they have been given, and judges. */
	Verdict end() throws InterruptedException {
		settle();
		MonitorSnapshot after = this.monitor.snapshot();
		synchronized (this) {
			// The snapshot has the open stalls, and any that has closed this instant.
			for (Stall stall : after.stalls()) {
				boolean known = this.forbidden.containsKey(stall.sequence())
						|| this.excused.containsKey(stall.sequence());
				if (!known && (stall.open() || this.notKept == 0)) {
					note(stall);
				}
			}
			boolean seen = !this.forbidden.isEmpty() || !this.excused.isEmpty() || spans(after) > spans(this.before);
			Verdict.Activity activity = (seen || !this.rules.requireActivity()) ? Verdict.Activity.ENOUGH
					: (probes(this.before) || probes(after)) ? Verdict.Activity.UNKNOWN : Verdict.Activity.NONE;
			return new Verdict(List.copyOf(this.forbidden.values()), List.copyOf(this.excused.values()), this.notKept,
					activity, after);
		}
	}

	private static long spans(MonitorSnapshot snapshot) {
		long spans = 0;
		for (GroupSnapshot group : snapshot.groups()) {
			List<Bucket> histogram = group.histogram();
			spans += (histogram != null) ? histogram.stream().mapToLong(Bucket::count).sum() : 0;
		}
		return spans;
	}

	// A probe sees stalls but not short spans, so a running loop is all that it can show.
	private static boolean probes(MonitorSnapshot snapshot) {
		return snapshot.groups()
			.stream()
			.anyMatch((group) -> group.mode() == GroupSnapshot.Mode.PROBE && !group.loops().isEmpty());
	}

	@Override
	public void close() {
		while (!this.held.isEmpty()) {
			this.held.pop().close();
		}
	}

}
