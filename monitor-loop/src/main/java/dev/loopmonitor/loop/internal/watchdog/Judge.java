package dev.loopmonitor.loop.internal.watchdog;

import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;

import dev.loopmonitor.loop.internal.stack.Blame;
import dev.loopmonitor.loop.internal.stack.CulpritIds;
import dev.loopmonitor.loop.internal.stack.Sample;
import dev.loopmonitor.loop.internal.stack.Site;
import dev.loopmonitor.loop.internal.publish.CulpritKey;
import dev.loopmonitor.loop.internal.publish.AttributedStall;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import org.jspecify.annotations.Nullable;

/** Turns an episode's evidence into a stall. Confined to the watchdog. */
final class Judge {

	/** This many stacks without a class loader in them outweigh the JVM's class count. */
	private static final int STACKS_TO_DOUBT = 3;

	private final CulpritIds ids;

	private final InstantSource clock;

	private long sequence;

	Judge(CulpritIds ids, InstantSource clock) {
		this.ids = ids;
		this.clock = clock;
	}

	AttributedStall judge(String group, String loop, StallCandidate candidate, long length, boolean open, CpuReading now) {
		TimeAccounting.Judgement judgement = candidate.account.judge(length, now);
		List<Sample> samples = candidate.samples(length);
		Cause cause = cause(judgement.cause(), samples, candidate.unsampled(length, now), candidate.flood);
		Blame blame = cause.blamesCode() ? blame(candidate, cause, samples, length, now) : null;
		Site site = (blame != null) ? blame.site() : null;
		CulpritKey culprit = (blame != null) ? culprit(candidate, cause, blame, samples, length) : null;
		AttributedStall earlier = candidate.published;

		Stall stall = new Stall((earlier != null) ? earlier.stall().sequence() : ++this.sequence, group, loop,
				(earlier != null) ? earlier.stall().start() : this.clock.instant().minusNanos(now.at() - candidate.start),
				Duration.ofNanos(length), open, cause,
				(judgement.cpuNanos() >= 0) ? Duration.ofNanos(judgement.cpuNanos()) : null,
				(culprit != null) ? culprit.id() : null, (site != null) ? site.frame() : null,
				(site != null) ? site.operation() : null, (site != null) ? site.route() : null,
				(cause == Cause.LOCK) ? candidate.lock.owner() : null,
				(blame != null) ? blame.trace().stack() : List.of(), candidate.samplesTaken());
		return new AttributedStall(stall, culprit);
	}

	private static @Nullable Blame blame(StallCandidate candidate, Cause cause, List<Sample> samples, long length, CpuReading now) {
		List<Sample> showing = candidate.flood ? samples : showing(cause, samples);
		if (candidate.isManyTasks(cause)) {
			return candidate.isMostlyUnsampled(length, now) ? null : Blame.ofManyTasks(showing);
		}
		boolean computing = cause == Cause.CPU || cause == Cause.CLASS_LOADING;
		return Blame.ofSpan(showing, computing ? candidate.unsampled(length, now) : 0);
	}

	/** Returns an open stall as it was, but older. */
	static AttributedStall aged(AttributedStall attributed, long length) {
		Stall stall = attributed.stall();
		return new AttributedStall(new Stall(stall.sequence(), stall.group(), stall.loop(), stall.start(),
				Duration.ofNanos(length), true, stall.cause(), stall.cpuTime(), stall.culprit(), stall.frame(),
				stall.operation(), stall.route(), stall.lockOwner(), stall.stack(), stall.samples()), attributed.culprit());
	}

	private static Cause cause(Cause byClocks, List<Sample> samples, long unsampled, boolean flood) {
		if (!byClocks.blamesCode()) {
			return byClocks;
		}
		List<Sample> loading = new ArrayList<>(samples);
		loading.removeIf((sample) -> !sample.trace().classLoading());
		// The JVM counts the classes of all threads, so the stacks can overrule it.
		boolean doubted = loading.isEmpty() && samples.size() >= STACKS_TO_DOUBT;
		if ((byClocks == Cause.CLASS_LOADING && !doubted)
				|| Blame.weight(loading) * 2 > Blame.weight(samples) + unsampled) {
			return Cause.CLASS_LOADING;
		}
		return flood ? Cause.FLOOD : (byClocks == Cause.CLASS_LOADING) ? Cause.CPU : byClocks;
	}

	/** Returns the samples that were taken while the loop was doing what stalled it. */
	private static List<Sample> showing(Cause cause, List<Sample> samples) {
		List<Sample> showing = new ArrayList<>(samples);
		showing.removeIf(
				(sample) -> cause != Cause.CLASS_LOADING && (sample.kind() != cause || sample.trace().classLoading()));
		return showing;
	}

	// Loops take turns at one slow lock, and each waits for it and then holds it. That is
	// one fault.
	private CulpritKey culprit(StallCandidate candidate, Cause cause, Blame blame, List<Sample> samples, long length) {
		Site lock = candidate.contended;
		if (lock == null && candidate.account.seen(Cause.LOCK) * 5 >= length) {
			Blame waited = Blame.ofSpan(showing(Cause.LOCK, samples), 0);
			lock = (waited != null) ? waited.site() : null;
		}
		if (lock != null && cause != Cause.LOCK && cause != Cause.CLASS_LOADING && blame.trace().find(lock) != null) {
			return new CulpritKey(this.ids.of(lock, Cause.LOCK), lock.frame(), Cause.LOCK);
		}
		return new CulpritKey(this.ids.of(blame.site(), cause), blame.site().frame(), cause);
	}

}
