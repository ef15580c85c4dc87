package dev.loopmonitor.loop.internal.watchdog;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;

import dev.loopmonitor.loop.internal.classify.RequestVerdict;
import dev.loopmonitor.loop.internal.classify.Verdict;
import dev.loopmonitor.loop.internal.publish.AttributedStall;
import dev.loopmonitor.loop.internal.publish.CulpritKey;
import dev.loopmonitor.loop.internal.recording.StallMark;
import dev.loopmonitor.loop.internal.stack.Blame;
import dev.loopmonitor.loop.internal.stack.CulpritIds;
import dev.loopmonitor.loop.internal.stack.Site;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import dev.loopmonitor.loop.stall.TimeBreakdown;
import org.jspecify.annotations.Nullable;

/**
 * Puts a candidate's verdict into the form in which it is published. Confined to the
 * watchdog.
 */
final class StallFactory {

	private final CulpritIds ids;

	private final InstantSource clock;

	private long sequence;

	StallFactory(CulpritIds ids, InstantSource clock) {
		this.ids = ids;
		this.clock = clock;
	}

	/**
	 * Returns the stall as it is now.
	 * @param earlier what was last published of it
	 * @param sampleable false if something kept its stacks from being taken
	 */
	AttributedStall create(StallCandidate candidate, Verdict verdict, RequestVerdict request,
			@Nullable Duration cpuTime, @Nullable Stall earlier, boolean sampleable) {
		Blame blame = verdict.blame();
		Site site = (blame != null) ? blame.site() : null;
		CulpritKey culprit = culprit(verdict);
		Instant start = (earlier != null) ? earlier.start() : this.clock.instant().minusNanos(candidate.age());
		return new AttributedStall(
				new Stall((earlier != null) ? earlier.sequence() : ++this.sequence, candidate.slot.group().name(),
						candidate.slot.name(), start, Duration.ofNanos(candidate.length()),
						candidate.state() == StallCandidate.State.OPEN, verdict.cause(), cpuTime,
						(culprit != null) ? culprit.id() : null, (site != null) ? site.frame() : null,
						(site != null) ? site.operation() : null, request.route(),
						(verdict.cause() == Cause.LOCK) ? candidate.lock.owner() : null,
						(blame != null) ? blame.trace().stack() : List.of(), candidate.samples.taken(),
						verdict.breakdown(), candidate.loop.acceptsConnections(), candidate.slot.group().kind(),
						request.triggeredBy(), request.trace(), candidate.requests.delayed()),
				culprit, sampleable && culprit == null && candidate.samples.taken() == 0);
	}

	/** Returns what requests are told of a verdict. */
	StallMark.Finding finding(Verdict verdict, long length, long thresholdNanos) {
		CulpritKey culprit = culprit(verdict);
		return new StallMark.Finding(length, thresholdNanos, verdict.cause().label(),
				(culprit != null) ? culprit.id() : null,
				(verdict.blame() != null) ? verdict.blame().site().frame() : null);
	}

	private @Nullable CulpritKey culprit(Verdict verdict) {
		if (verdict.lock() != null) {
			return key(verdict.lock(), Cause.LOCK);
		}
		return (verdict.blame() != null) ? key(verdict.blame().site(), verdict.cause()) : null;
	}

	private CulpritKey key(Site site, Cause cause) {
		return new CulpritKey(this.ids.of(site, cause), site.frame(), cause);
	}

	/**
	 * Returns an open stall as it was, but older. The time since its last look is
	 * unknown.
	 */
	static AttributedStall aged(AttributedStall earlier, long length) {
		Stall stall = earlier.stall();
		TimeBreakdown time = stall.breakdown();
		return new AttributedStall(
				new Stall(stall.sequence(), stall.group(), stall.loop(), stall.start(), Duration.ofNanos(length), true,
						stall.cause(), stall.cpuTime(), stall.culprit(), stall.frame(), stall.operation(),
						stall.route(), stall.lockOwner(), stall.stack(), stall.samples(),
						new TimeBreakdown(time.computing(), time.classLoading(), time.waiting(), time.lock(), time.io(),
								time.gc(), time.paused(), time.starved(), time.throttled(),
								time.unknown().plusNanos(length).minus(stall.duration())),
						stall.acceptsConnections(), stall.kind(), stall.triggeredBy(), stall.trace(),
						stall.delayedRequests()),
				earlier.culprit(), earlier.estimable());
	}

}
