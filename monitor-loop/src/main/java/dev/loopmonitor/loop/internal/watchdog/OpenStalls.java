package dev.loopmonitor.loop.internal.watchdog;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

import dev.loopmonitor.loop.internal.classify.StallClassifier;
import dev.loopmonitor.loop.internal.classify.StallEvidence;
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

	/** What was last published of each open stall. */
	private final Map<StallCandidate, AttributedStall> published = new HashMap<>();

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
			AttributedStall stall = classify(candidate, earlier);
			this.sink.closed(candidate.slot.group(), stall);
			this.published.remove(candidate);
			this.sampling.ended(candidate, stall.stall());
		}
		else {
			withdraw(candidate);
		}
	}

	private AttributedStall classify(StallCandidate candidate, @Nullable AttributedStall earlier) {
		Stall known = (earlier != null) ? earlier.stall() : null;
		long length = candidate.length();
		try {
			TimeAccounting.Estimate estimate = candidate.accounting.estimate(length, candidate.reading());
			StallEvidence evidence = evidence(candidate, estimate);
			Verdict verdict = StallClassifier.classify(evidence);
			return this.stalls.create(candidate, verdict, estimate.cpuTime(), known, evidence.unsampledNanos() == 0);
		}
		catch (Throwable ex) {
			this.health.failed(Fault.WATCHDOG, ex);
			Verdict unknown = new Verdict(Cause.UNKNOWN, TimeBreakdown.allUnknown(Duration.ofNanos(length)), null,
					null);
			return this.stalls.create(candidate, unknown, null, known, false);
		}
	}

	/**
	 * A round that fails, as on a full heap, must not leave an ended stall open for good.
	 */
	void withdrawLeftovers() {
		this.published.entrySet().removeIf((entry) -> {
			boolean over = entry.getKey().state() != StallCandidate.State.OPEN;
			if (over) {
				this.sink.withdrawn(entry.getValue().stall());
			}
			return over;
		});
	}

}
