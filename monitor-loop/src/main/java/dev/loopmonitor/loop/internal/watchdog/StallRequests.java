package dev.loopmonitor.loop.internal.watchdog;

import dev.loopmonitor.loop.internal.classify.RequestVerdict;
import dev.loopmonitor.loop.internal.recording.RequestScope;
import dev.loopmonitor.loop.internal.recording.StallMark;
import dev.loopmonitor.loop.internal.registry.WatchedLoop;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one candidate's requests told of its verdict, and counts those that it delayed.
 * Confined to the watchdog.
 */
final class StallRequests {

	private final WatchedLoop loop;

	private final long start;

	private @Nullable StallMark mark;

	private RequestVerdict verdict = RequestVerdict.NONE;

	StallRequests(WatchedLoop loop, long start) {
		this.loop = loop;
		this.start = start;
	}

	boolean areFollowed() {
		return this.loop.requests() != null;
	}

	void update(StallMark.Finding finding, RequestVerdict verdict) {
		StallMark mark = mark();
		if (mark != null) {
			// Those who are cleared hear first, so that none gets another's verdict.
			this.verdict.guilty()
				.stream()
				.filter((request) -> !verdict.guilty().contains(request))
				.forEach((request) -> request.setCaused(mark, false));
			mark.setFinding(finding);
			verdict.guilty().forEach((request) -> request.setCaused(mark, true));
			this.verdict = verdict;
		}
	}

	private @Nullable StallMark mark() {
		RequestScope scope = this.loop.requests();
		if (this.mark == null && scope != null) {
			this.mark = scope.stalls().markAt(this.start);
		}
		return this.mark;
	}

	/** Returns how many requests waited for it, or null if they are not followed. */
	@Nullable Integer delayed() {
		StallMark mark = mark();
		return (mark != null && RequestScope.hasServer()) ? mark.delayed() : null;
	}

	/** Tells whether those who waited for it may not all have been counted. */
	boolean hasBacklog(long length) {
		RequestScope scope = this.loop.requests();
		return scope != null && scope.stalls().hasBacklog(this.start + length);
	}

	/** Tells whether its request was in a filter, and may yet get a route. */
	boolean awaitsRoute() {
		return this.verdict.awaitsRoute();
	}

}
