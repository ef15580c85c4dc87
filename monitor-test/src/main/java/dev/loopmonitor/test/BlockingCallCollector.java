package dev.loopmonitor.test;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.reader.MonitorReader;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import dev.loopmonitor.loop.stall.Attribution;
import org.jspecify.annotations.Nullable;

/** Collects the blocking calls of one test or block. */
final class BlockingCallCollector implements Collector {

	private final BlockingCallReport report;

	private final SourceFiles sourceFiles = new SourceFiles();

	/** The line at which each thread was blocked before the test began, by thread id. */
	private final Map<Long, String> earlier = new HashMap<>();

	private final LoopMonitor monitor;

	private final MonitorReader reader;

	private final MockClientUse mockClient = new MockClientUse();

	private final Rules rules;

	private final WatchedThreads threads;

	private final MonitorSnapshot before;

	private final FlightRecording recording;

	/** Waits for the loops to finish what they were doing, and begins. */
	BlockingCallCollector(LoopMonitor monitor, Rules rules) throws InterruptedException {
		if (ModuleLayer.boot().findModule("jdk.jfr").isEmpty()) {
			throw new IllegalStateException("Cannot see blocking calls: Flight Recorder is not available in this JVM."
					+ " Run the tests on a JDK that has the module jdk.jfr.");
		}
		this.monitor = monitor;
		this.reader = monitor.reader();
		this.rules = rules;
		Collector.settle(monitor);
		this.threads = new WatchedThreads(this.reader);
		this.report = new BlockingCallReport(this.threads::kindOf);
		this.threads.refresh();
		for (BlockingCall call : this.threads.openCalls()) {
			String line = (origin(call) == CallOrigin.APPLICATION) ? attribute(call).frame() : null;
			if (line != null) {
				this.earlier.put(call.threadId(), line);
			}
		}
		this.before = monitor.snapshot();
		this.recording = new FlightRecording();
		this.mockClient.start();
	}

	@Override
	public Verdict end() throws InterruptedException {
		Collector.settle(this.monitor);
		this.threads.refresh();
		// In this order, a call that returns meanwhile is seen twice and not missed.
		List<BlockingCall> open = this.threads.openCalls();
		this.recording.stop(this.threads, this::add);
		open.forEach(this::add);
		MonitorSnapshot after = this.monitor.snapshot();
		boolean satisfied = (!this.report.isEmpty() && !this.mockClient.wasSeen()) || !this.rules.requireActivity();
		return new Verdict(this.report.failure(), this.report.excused(),
				satisfied ? Activity.ENOUGH : Activity.between(this.before, after, this.mockClient), after);
	}

	private void add(BlockingCall call) {
		CallOrigin origin = origin(call);
		if (origin == CallOrigin.ROUTINE) {
			return;
		}
		Attribution attribution = attribute(call);
		if (attribution.classLoading() || this.earlier.remove(call.threadId(), attribution.frame())) {
			return;
		}
		if (origin == CallOrigin.LIBRARY) {
			this.report.excuse(call, attribution, "a library made the call by itself");
		}
		else if (origin == CallOrigin.INTERNAL_LOCK) {
			this.report.excuse(call, attribution, "the lock is internal to the JDK or a framework");
		}
		else if (this.rules.allowed().covers(attribution.culprit(), call.stack())) {
			this.report.excuse(call, attribution, "it is allowed");
		}
		else {
			this.report.forbid(call, attribution, attribution.application() ? null : referenceHolder(call));
		}
	}

	/**
	 * Returns the class whose method reference made a call that has no line of its own.
	 */
	private @Nullable String referenceHolder(BlockingCall call) {
		return call.stack()
			.stream()
			.map(CallOrigin::declaringClass)
			.filter(this.reader::isApplicationClass)
			.findFirst()
			.orElse(null);
	}

	private CallOrigin origin(BlockingCall call) {
		return CallOrigin.of(call, this.reader::isApplicationClass);
	}

	private Attribution attribute(BlockingCall call) {
		return this.reader.attribute(this.sourceFiles.addTo(call.stack()), call.cause());
	}

	@Override
	public void close() {
		this.mockClient.close();
		this.recording.close();
	}

}
