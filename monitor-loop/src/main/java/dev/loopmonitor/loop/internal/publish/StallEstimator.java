package dev.loopmonitor.loop.internal.publish;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import org.jspecify.annotations.Nullable;

/**
 * Shares out the stalls for which no stack could be spared, in the proportions of like
 * stalls that had one. Only the culprits' totals get this estimate: such a stall itself
 * keeps an unknown line. Confined to the watchdog.
 */
final class StallEstimator {

	private static final int MAX_SAMPLED = 256;

	private static final int MAX_PENDING = 4096;

	/** Like stalls have the same group and cause, and lengths within this factor. */
	private static final int LENGTH_FACTOR = 2;

	/** They also began within this time of each other. */
	private static final Duration NEARBY = Duration.ofSeconds(10);

	private static final int MIN_LIKE_STALLS = 3;

	private final Deque<Ended> sampled = new ArrayDeque<>();

	private final List<Ended> pending = new ArrayList<>();

	private final Shares shares;

	StallEstimator(Shares shares) {
		this.shares = shares;
	}

	void closed(AttributedStall attributed) {
		Stall stall = attributed.stall();
		if (!stall.cause().blamesCode()) {
			return;
		}
		Ended ended = new Ended(stall.group(), stall.loop(), stall.cause(), stall.start(), stall.duration().toNanos(),
				attributed.culprit());
		if (attributed.estimable()) {
			this.pending.add(ended);
		}
		else {
			this.sampled.addLast(ended);
		}
		if (this.sampled.size() > MAX_SAMPLED) {
			this.sampled.removeFirst();
		}
		if (this.pending.size() >= MAX_PENDING) {
			flush();
		}
	}

	/** Shares out the stalls that have ended since the last call. */
	void flush() {
		this.pending.forEach(this::share);
		this.pending.clear();
	}

	private void share(Ended stall) {
		List<Ended> like = this.sampled.stream().filter(stall::isLike).toList();
		// The budget favours loops that seldom stall, so the same loop's say more.
		List<Ended> sameLoop = like.stream().filter((other) -> other.loop.equals(stall.loop)).toList();
		List<Ended> peers = (sameLoop.size() >= MIN_LIKE_STALLS) ? sameLoop : like;
		if (peers.size() >= MIN_LIKE_STALLS) {
			Map<CulpritKey, Integer> counts = new HashMap<>();
			for (Ended peer : peers) {
				if (peer.culprit != null) {
					counts.merge(peer.culprit, 1, Integer::sum);
				}
			}
			counts.forEach((culprit, count) -> this.shares.add(culprit, count / (double) peers.size(),
					stall.nanos * count / peers.size()));
		}
	}

	/** Takes a culprit's share of one stall. */
	interface Shares {

		void add(CulpritKey culprit, double count, long nanos);

	}

	private record Ended(String group, String loop, Cause cause, Instant start, long nanos,
			@Nullable CulpritKey culprit) {

		boolean isLike(Ended other) {
			return this.cause == other.cause && this.nanos <= LENGTH_FACTOR * other.nanos
					&& other.nanos <= LENGTH_FACTOR * this.nanos && this.group.equals(other.group)
					&& Duration.between(this.start, other.start).abs().compareTo(NEARBY) <= 0;
		}

	}

}
