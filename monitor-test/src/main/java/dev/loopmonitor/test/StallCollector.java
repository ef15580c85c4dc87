package dev.loopmonitor.test;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import dev.loopmonitor.loop.stall.Stall;

/** Collects the stalls of one test or block. */
final class StallCollector implements Collector {

	private final Deque<Subscription> held = new ArrayDeque<>();

	private final MockClientUse mockClient = new MockClientUse();

	private final Rules rules;

	private final LoopMonitor monitor;

	private final StallReport report;

	private final MonitorSnapshot before;

	/** A monitor numbers its stalls as it finds them. Those up to this one are older. */
	private final long lastEarlier;

	/** Waits for the loops to finish what they were doing, and begins. */
	StallCollector(LoopMonitor source, Rules rules) throws InterruptedException {
		this.rules = rules;
		try {
			this.monitor = withThreshold(source);
			Collector.settle(this.monitor);
			this.before = this.monitor.snapshot();
			this.report = new StallReport(new StallRule(this.before.stallThreshold(), this.before.computingThreshold(),
					rules.allowed(), this.monitor.reader()::isApplicationClass));
			this.lastEarlier = this.before.stalls().stream().mapToLong(Stall::sequence).max().orElse(0);
			this.held.push(this.monitor.onStall(this::add));
			this.mockClient.start();
			this.held.push(this.mockClient::close);
		}
		catch (InterruptedException | RuntimeException ex) {
			close();
			throw ex;
		}
	}

	private LoopMonitor withThreshold(LoopMonitor source) {
		Duration threshold = this.rules.threshold();
		if (threshold == null || threshold.equals(source.snapshot().stallThreshold())) {
			return source;
		}
		LoopMonitor second = source.withStallThreshold(threshold);
		this.held.push(second::close);
		return second;
	}

	private synchronized void add(Stall stall) {
		if (stall.sequence() > this.lastEarlier) {
			this.report.add(stall);
		}
	}

	@Override
	public Verdict end() throws InterruptedException {
		Collector.settle(this.monitor);
		MonitorSnapshot after = this.monitor.snapshot();
		synchronized (this) {
			// The snapshot has the open stalls, and any that has closed this instant.
			after.stalls()
				.stream()
				.filter((stall) -> stall.sequence() > this.lastEarlier)
				.forEach(this.report::addIfNew);
			boolean satisfied = (!this.report.isEmpty() && !this.mockClient.wasSeen()) || !this.rules.requireActivity();
			return new Verdict(this.report.failure(), this.report.excused(),
					satisfied ? Activity.ENOUGH : Activity.between(this.before, after, this.mockClient), after);
		}
	}

	@Override
	public void close() {
		while (!this.held.isEmpty()) {
			this.held.pop().close();
		}
	}

}
