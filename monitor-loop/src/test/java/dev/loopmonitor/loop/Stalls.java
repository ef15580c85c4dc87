package dev.loopmonitor.loop;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

import dev.loopmonitor.loop.internal.publish.AttributedStall;
import dev.loopmonitor.loop.internal.publish.CulpritKey;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;

/** Makes stalls up. */
public final class Stalls {

	private static final AtomicLong sequence = new AtomicLong();

	private Stalls() {
	}

	public static Stall closed(String culprit, Cause cause, long millis) {
		return of(sequence.incrementAndGet(), culprit, cause, millis, false);
	}

	public static Stall of(long sequence, String culprit, Cause cause, long millis, boolean open) {
		return new Stall(sequence, "shop", "shop-1", Instant.EPOCH.plusSeconds(sequence), Duration.ofMillis(millis),
				open, cause, null, culprit, (culprit != null) ? "shop.Shop.run(Shop.java:" + millis + ")" : null, null,
				null, null, List.of(), 1);
	}

	public static AttributedStall found(Stall stall) {
		return new AttributedStall(stall,
				(stall.culprit() != null) ? new CulpritKey(stall.culprit(), stall.frame(), stall.cause()) : null,
				stall.culprit() == null);
	}

}
