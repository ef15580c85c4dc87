package dev.loopmonitor.loop.internal.watchdog;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.internal.classify.RequestVerdict;
import dev.loopmonitor.loop.internal.classify.StallClassifier;
import dev.loopmonitor.loop.internal.classify.StallEvidence;
import dev.loopmonitor.loop.internal.classify.StallKind;
import dev.loopmonitor.loop.internal.classify.Verdict;
import dev.loopmonitor.loop.internal.dispatch.Fault;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.internal.publish.AttributedStall;
import dev.loopmonitor.loop.internal.publish.StallSink;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import dev.loopmonitor.loop.stall.TimeBreakdown;
import org.jspecify.annotations.Nullable;

/**
 * Has candidates classified, and keeps the sink in step with them. Confined to the
 * watchdog.
 */
final class OpenStalls {

	/** An ended stall waits this long for its delayed requests and its route. */
	private static final long CLOSING_PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

	private static final int MAX_CLOSING = 256;

	/** What was last published of each open stall. */
	private final Map<StallCandidate, AttributedStall> published = new HashMap<>();

	/** The stalls that have ended, and whose requests are not all known yet. */
	private final List<StallCandidate> closing = new ArrayList<>();

	private final StallSampling sampling;

	private final StallFactory stalls;

	private final SelfHealth health;

	private final StallSink sink;

	OpenStalls(StallSampling sampling, StallFactory stalls, SelfHealth health, StallSink sink) {
		this.sampling = sampling;
		this.stalls = stalls;
		this.health = health;
		this.sink = sink;
	}

	/** A stall that has been published stays one for as long as it is open. */
	boolean isStall(StallCandidate candidate) {
		if (!candidate.isStall() || candidate.slot.group().kind() == GroupKind.EVENT_LOOP) {
			return candidate.isStall();
		}
		return (candidate.state() == StallCandidate.State.OPEN && this.published.containsKey(candidate))
				|| StallClassifier.isStall(
						evidence(candidate, candidate.accounting.estimate(candidate.length(), candidate.reading())));
	}

	void withdraw(StallCandidate candidate) {
		AttributedStall earlier = this.published.remove(candidate);
		if (earlier != null) {
			this.sink.withdrawn(earlier.stall());
		}
	}

	private StallEvidence evidence(StallCandidate candidate, TimeAccounting.Estimate estimate) {
		return new StallEvidence(candidate.kind, candidate.schedule.threshold(),
				candidate.slot.group().computingThresholdNanos(), estimate.times(),
				candidate.samples.within(candidate.length()), this.sampling.pooled(candidate),
				this.sampling.unsampledNanos(candidate), candidate.samples.heldLock());
	}

	void publish(StallCandidate candidate) {
		AttributedStall earlier = this.published.get(candidate);
		if (candidate.state() == StallCandidate.State.OPEN) {
			AttributedStall stall = (earlier != null && candidate.activity() == null)
					? StallFactory.aged(earlier, candidate.length()) : classify(candidate, earlier);
			this.published.put(candidate, stall);
			this.sink.open(stall);
			return;
		}

		if (candidate.state() == StallCandidate.State.ENDED) {
			end(candidate, this.closing.size() < MAX_CLOSING);
		}
		else {
			withdraw(candidate);
		}
	}

	private void end(StallCandidate candidate, boolean mayWait) {
		// Asked first, so that the count that follows is whole if the answer is no.
		boolean backlog = candidate.requests.hasBacklog(candidate.length());
		AttributedStall stall = classify(candidate, this.published.get(candidate));
		if (mayWait && (backlog || candidate.requests.awaitsRoute())) {
			this.published.put(candidate, stall);
			this.closing.add(candidate);
			this.sink.ended(stall);
			return;
		}
		this.sink.closed(candidate.slot.group(), stall);
		this.published.remove(candidate);
		this.sampling.ended(candidate, stall.stall());
	}

	/**
	 * Closes the ended stalls that have nothing more to wait for.
	 * @param all whether to close the others too
	 */
	void closeEnded(boolean all) {
		if (this.closing.isEmpty()) {
			return;
		}
		List<StallCandidate> ended = List.copyOf(this.closing);
		this.closing.clear();
		for (StallCandidate candidate : ended) {
			boolean mayWait = !all
					&& candidate.loop.now() - candidate.start - candidate.length() < CLOSING_PATIENCE_NANOS;
			if (mayWait && candidate.requests.hasBacklog(candidate.length())) {
				this.closing.add(candidate);
			}
			else {
				end(candidate, mayWait);
			}
		}

	}

	/**
	 * Tells the requests of a span that is no stall yet what it would be blamed on. It
	 * may become one, and its request end, before the next look.
	 */
	void forecast(StallCandidate candidate) {
		if (candidate.kind == StallKind.SPAN && candidate.state() == StallCandidate.State.OPEN
				&& candidate.samples.taken() > 0 && candidate.activity() != null && candidate.requests.areFollowed()) {
			StallEvidence evidence = evidence(candidate,
					candidate.accounting.estimate(candidate.length(), candidate.reading()))
				.asIfOverThreshold();
			tellRequests(candidate, evidence, StallClassifier.classify(evidence));
		}
	}

	private RequestVerdict tellRequests(StallCandidate candidate, StallEvidence evidence, Verdict verdict) {
		RequestVerdict request = RequestVerdict.of(evidence, verdict);
		long threshold = StallClassifier.isStall(evidence) ? candidate.schedule.threshold()
				: evidence.computingThresholdNanos();
		candidate.requests.update(this.stalls.finding(verdict, candidate.length(), threshold), request);
		return request;
	}

	private AttributedStall classify(StallCandidate candidate, @Nullable AttributedStall earlier) {
		Stall known = (earlier != null) ? earlier.stall() : null;
		long length = candidate.length();
		try {
			TimeAccounting.Estimate estimate = candidate.accounting.estimate(length, candidate.reading());
			StallEvidence evidence = evidence(candidate, estimate);
			Verdict verdict = StallClassifier.classify(evidence);
			return this.stalls.create(candidate, verdict, tellRequests(candidate, evidence, verdict),
					estimate.cpuTime(), known, evidence.unsampledNanos() == 0);
		}
		catch (Throwable ex) {
			this.health.failed(Fault.WATCHDOG, ex);
			Verdict unknown = new Verdict(Cause.UNKNOWN, TimeBreakdown.allUnknown(Duration.ofNanos(length)), null,
					null);
			return this.stalls.create(candidate, unknown, RequestVerdict.NONE, null, known, false);
		}
	}

	/**
	 * A round that fails, as on a full heap, must not leave an ended stall open for good.
	 */
	void withdrawLeftovers() {
		this.published.entrySet().removeIf((entry) -> {
			boolean over = entry.getKey().state() != StallCandidate.State.OPEN
					&& !this.closing.contains(entry.getKey());
			if (over) {
				this.sink.withdrawn(entry.getValue().stall());
			}
			return over;
		});
	}

}
